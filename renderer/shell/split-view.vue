<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { useLayout, type SplitName } from '../stores/layout';

const { name, stacked } = defineProps<{ name: SplitName; label: string; stacked?: boolean; hideFirst?: boolean }>();

const SMALLEST_SHARE = 0.15;
const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowUp: -0.02, ArrowRight: 0.02, ArrowDown: 0.02 };

const layout = useLayout();
const split = useTemplateRef('split');
const share = computed({
  get: () => layout.splits[name],
  set: (value) => layout.resize(name, Math.min(Math.max(value, SMALLEST_SHARE), 1 - SMALLEST_SHARE)),
});

function grab(event: PointerEvent): void {
  (event.target as Element).setPointerCapture(event.pointerId);
}

function drag({ target, pointerId, clientX, clientY }: PointerEvent): void {
  if (!split.value || !(target as Element).hasPointerCapture(pointerId)) return;
  const { left, top, width, height } = split.value.getBoundingClientRect();
  share.value = stacked ? (clientY - top) / height : (clientX - left) / width;
}

function nudge({ key }: KeyboardEvent): void {
  if (key in KEY_STEPS) share.value += KEY_STEPS[key];
}
</script>

<template>
  <div ref="split" class="split" :class="{ stacked }">
    <div v-show="!hideFirst" class="half" :style="{ flex: `0 0 calc(${share * 100}% - 3px)` }">
      <slot name="first" />
    </div>
    <div
      v-if="!hideFirst"
      class="handle"
      role="separator"
      tabindex="0"
      :aria-label="label"
      :aria-orientation="stacked ? 'horizontal' : 'vertical'"
      :aria-valuenow="Math.round(share * 100)"
      @pointerdown.prevent="grab"
      @pointermove="drag"
      @keydown="nudge"
    />
    <div class="half"><slot /></div>
  </div>
</template>

<style scoped>
.split,
.half {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}

.stacked {
  flex-direction: column;
}

.handle {
  flex: 0 0 6px;
  border: 2px solid transparent;
  background-clip: padding-box;
  cursor: col-resize;
  touch-action: none;
  transition: background-color 0.15s;
}

.stacked > .handle {
  cursor: row-resize;
}

.handle:hover {
  background-color: var(--accent);
}
</style>
