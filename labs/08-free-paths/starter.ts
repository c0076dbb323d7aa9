import { GFP_KERNEL, work_on_cpu } from 'linux';
import { kmem_cache_alloc, kmem_cache_create, kmem_cache_free, kmem_cache_shrink } from 'linux';

export const answers = {
  // Task 1
  cpu_partial_slabs: null,
  min_partial: null,
};

/** For your own experiments. A slab holds 16 of these. */
export const demo = kmem_cache_create('demo', 256, 0, 0, null);

/** Allocates `count` objects, and returns them in order. */
function allocate(cache: bigint, count: number): bigint[] {
  return Array.from({ length: count }, () => kmem_cache_alloc(cache, GFP_KERNEL));
}

export function for_frozen(cache: bigint, per_slab: number): bigint {
  // Task 2
  return allocate(cache, 1)[0];
}

export function for_cpu_partial(cache: bigint, per_slab: number): bigint {
  // Task 3
  return allocate(cache, 1)[0];
}

export function for_drain(cache: bigint, per_slab: number, limit: number): bigint {
  // Task 4
  return allocate(cache, 1)[0];
}

export function for_discard(cache: bigint, per_slab: number, min_partial: number): bigint {
  // Task 5
  return allocate(cache, 1)[0];
}
