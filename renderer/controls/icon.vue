<script setup lang="ts">
import sprite from '@vscode/codicons/dist/codicon.svg?url';

/** `name` is that of a codicon. Icons are decoration: the text or label beside one carries the meaning. */
defineProps<{ name: string }>();
</script>

<template>
  <svg class="icon" aria-hidden="true"><use :href="`${sprite}#${name}`" /></svg>
</template>

<style scoped>
.icon {
  flex: none;
  width: 16px;
  height: 16px;
  fill: currentColor;
}
</style>
