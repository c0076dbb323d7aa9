import { GFP_KERNEL, kmem_cache_alloc, kmem_cache_create, kmem_cache_free, ssleep } from 'linux';

export const answers = {
  // Task 1
  limit: 54,
  batchcount: 27,
  // Task 2
  fourth_offset: 256,
};

/** For your own experiments. */
export const demo = kmem_cache_create('demo', 512, 0, 0, null);

/** Allocates `count` objects, then frees them all. */
function use(cache: bigint, count: number): void {
  const objects = Array.from({ length: count }, () => kmem_cache_alloc(cache, GFP_KERNEL));
  for (const object of objects) kmem_cache_free(cache, object);
}

export function share(cache: bigint, limit: number): void {
  use(cache, limit + 1);
}

// Task 4
export function burst(cache: bigint, count: number): void {
  use(cache, count);
  ssleep(120);
}
