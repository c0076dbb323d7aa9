import { GFP_KERNEL, cpu_to_node, nr_node_ids } from 'linux';
import { kmem_cache_alloc, kmem_cache_alloc_node, kmem_cache_create } from 'linux';

export const answers = {
  // Task 3
  holding_cpu: null,
  node_of_object: null,
};

const cache = kmem_cache_create('queue', 256, 0, 0, null);
const spares: bigint[] = [];

// Task 1
export function queue_for(cpu: number): bigint {
  return kmem_cache_alloc(cache, GFP_KERNEL);
}

// Task 2
export function stock(count: number): void {
  for (let i = 0; i < count; i++) {
    for (let node = 0; node < nr_node_ids; node++) {
      spares.push(kmem_cache_alloc_node(cache, GFP_KERNEL, node));
    }
  }
}
