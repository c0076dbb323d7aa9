<script setup lang="ts">
import Icon from './icon.vue';

defineProps<{ icon: string; label: string; keys?: string }>();
</script>

<template>
  <button type="button" class="button quiet square" :aria-label="label" :title="keys ? `${label} (${keys})` : label">
    <Icon :name="icon" />
  </button>
</template>
