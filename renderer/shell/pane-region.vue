<script setup lang="ts">
import { computed } from 'vue';
import { useLayout } from '../stores/layout';
import type { Region } from './pane';
import RegionFrame from './region-frame.vue';

const { region } = defineProps<{ region: Region; label: string; hidden?: boolean }>();

const layout = useLayout();
const front = computed(() => layout.front(region));
</script>

<template>
  <RegionFrame :region :label :tabs="layout.panesOf(region)" :front="front?.id" @choose="layout.show">
    <KeepAlive>
      <component :is="front.component" v-if="front && !hidden" :key="front.id" />
    </KeepAlive>
  </RegionFrame>
</template>
