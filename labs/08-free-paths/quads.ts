// A cache with only four objects in a slab, so that its slabs fill quickly.
import { GFP_KERNEL, kmem_cache_alloc, kmem_cache_create } from 'linux';

export const quads = kmem_cache_create('quads', 8192, 0, 0, null);
export const objects: bigint[] = [];

export function fill(slabs: number): void {
  while (objects.length < 4 * slabs) objects.push(kmem_cache_alloc(quads, GFP_KERNEL));
}
