// Allocates many objects, keeps a few of them, and gives back what slabs it can.
import { GFP_KERNEL, kmem_cache_alloc, kmem_cache_create, kmem_cache_free, kmem_cache_shrink } from 'linux';

const churned = kmem_cache_create('churn', 256, 0, 0, null);

export function churn(count: number, keep_every: number): void {
  const objects = Array.from({ length: count }, () => kmem_cache_alloc(churned, GFP_KERNEL));
  for (let i = 0; i < count; i++) {
    if (i % keep_every !== 0) kmem_cache_free(churned, objects[i]);
  }
  kmem_cache_shrink(churned);
}
