import CacheSetsPane from '../pictures/slab/cache-sets-pane.vue';
import type { Pane } from '../shell/pane';
import ComparePane from './compare-pane.vue';

export const panes: Pane[] = [
  { id: 'compare', title: 'Compare', icon: 'graph', region: 'main', order: 9, component: ComparePane },
  {
    id: 'sets',
    title: 'Cache sets',
    icon: 'symbol-color',
    region: 'detail',
    order: 9,
    allocator: 'slab',
    component: CacheSetsPane,
  },
];
