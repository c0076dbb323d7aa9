<script setup lang="ts">
import { computed } from 'vue';
import { useRequest } from '../../stores/use-request';
import { useAttention } from '../common/attention';
import SetHistogram from './set-histogram.vue';

const attention = useAttention();
const { data: sets, error } = useRequest('view.cacheSets', () => attention.params);
const top = computed(() =>
  sets.value ? Math.max(1.5 * sets.value.ways, ...sets.value.uncoloured.lines, ...sets.value.coloured.lines) : 0,
);
</script>

<template>
  <p v-if="error" class="empty error-text">{{ error }}</p>
  <p v-else-if="!sets" class="empty">Only SLAB colours its slabs, and it has no cache yet.</p>
  <div v-else class="cache-sets" tabindex="0" role="group" aria-label="Cache sets">
    <p>
      Where the allocated objects of <strong class="mono">{{ sets.cache }}</strong> start in a CPU's 32 KiB data
      cache<template v-if="sets.slabsSampled"> (first {{ sets.slabsSampled }} slabs)</template>.
      <template v-if="sets.colours > 1"
        >Its slabs take {{ sets.colours }} colours, {{ sets.colourOff }} bytes apart.</template
      >
      <template v-else>Its slabs have no room to spare for colours.</template>
      <span class="muted"> Hatched lines evict one another.</span>
    </p>
    <div class="histograms">
      <SetHistogram title="Without colouring" :load="sets.uncoloured" :total="sets.lines" :ways="sets.ways" :top />
      <SetHistogram title="With colouring" :load="sets.coloured" :total="sets.lines" :ways="sets.ways" :top />
    </div>
  </div>
</template>

<style scoped>
.cache-sets {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 8px;
  padding: 8px 12px;
  overflow: auto;
}

p {
  margin: 0;
}

.histograms {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  gap: 8px 24px;
}
</style>
