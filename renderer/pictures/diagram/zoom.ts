import { defineStore } from 'pinia';
import { computed } from 'vue';
import { stored } from '../../stores/stored';

const FACTORS = [0.5, 0.65, 0.8, 1, 1.25, 1.5, 2, 2.5];
const NORMAL = FACTORS.indexOf(1);

/** The diagram's own magnification, apart from the window's. */
export const useZoom = defineStore('diagram-zoom', () => {
  const level = stored('diagram.zoom', NORMAL);
  const factor = computed(() => FACTORS[level.value] ?? 1);

  function change(by: number): void {
    level.value = Math.max(0, Math.min(FACTORS.length - 1, level.value + by));
  }

  function onKey({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    const by = { '+': 1, '=': 1, '-': -1, '0': NORMAL - level.value }[key];
    if (by && !ctrlKey && !metaKey) change(by);
  }

  function onWheel(event: WheelEvent): void {
    if (!event.ctrlKey) return;
    event.preventDefault();
    change(-Math.sign(event.deltaY));
  }

  return { factor, change, onKey, onWheel };
});
