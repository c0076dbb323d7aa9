import { GFP_KERNEL, work_on_cpu } from 'linux';
import { kmem_cache_alloc, kmem_cache_create, kmem_cache_free, kmem_cache_shrink } from 'linux';

export const answers = {
  // Task 1
  cpu_partial_slabs: 7,
  min_partial: 5,
};

/** For your own experiments. A slab holds 16 of these. */
export const demo = kmem_cache_create('demo', 256, 0, 0, null);

/** Allocates `count` objects, and returns them in order. */
function allocate(cache: bigint, count: number): bigint[] {
  return Array.from({ length: count }, () => kmem_cache_alloc(cache, GFP_KERNEL));
}

export function for_frozen(cache: bigint, _per_slab: number): bigint {
  return work_on_cpu(1, () => kmem_cache_alloc(cache, GFP_KERNEL));
}

export function for_cpu_partial(cache: bigint, per_slab: number): bigint {
  return allocate(cache, per_slab + 1)[0];
}

export function for_drain(cache: bigint, per_slab: number, limit: number): bigint {
  const objects = allocate(cache, (limit + 1) * per_slab + 1);
  for (let slab = 0; slab < limit; slab++) kmem_cache_free(cache, objects[slab * per_slab]);
  return objects[limit * per_slab];
}

export function for_discard(cache: bigint, per_slab: number, min_partial: number): bigint {
  const objects = allocate(cache, min_partial * per_slab);
  for (let i = 0; i < objects.length; i++) {
    if (i % per_slab !== 0) kmem_cache_free(cache, objects[i]);
  }
  kmem_cache_shrink(cache);
  return objects[0];
}
