import { GFP_KERNEL, kmem_cache_alloc, kmem_cache_create, kmem_cache_free, kmem_cache_shrink } from 'linux';
import { work_on_cpu } from 'linux';

/** For your own experiments. A slab holds 16 of these. */
export const demo = kmem_cache_create('demo', 256, 0, 0, null);

/** Allocates `count` objects, and returns them in order. */
function allocate(cache: bigint, count: number): bigint[] {
  return Array.from({ length: count }, () => kmem_cache_alloc(cache, GFP_KERNEL));
}

export function before_fast_path(cache: bigint, _per_slab: number): void {
  allocate(cache, 1);
}

export function before_second_slab(cache: bigint, per_slab: number): void {
  allocate(cache, per_slab);
}

export function before_slab_freelist(cache: bigint, per_slab: number): void {
  const objects = allocate(cache, per_slab);
  work_on_cpu(1, () => kmem_cache_free(cache, objects[0]));
}

export function before_cpu_partial(cache: bigint, per_slab: number): void {
  const objects = allocate(cache, 2 * per_slab);
  kmem_cache_free(cache, objects[0]);
}

export function before_node_partial(cache: bigint, _per_slab: number): void {
  allocate(cache, 1);
  kmem_cache_shrink(cache);
}
