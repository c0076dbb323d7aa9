// A cache to stage races in. CPU 0 has an active slab with objects to spare, so its allocations are fast.
import { GFP_KERNEL, kmem_cache_alloc, kmem_cache_create } from 'linux';

export const track = kmem_cache_create('track', 256, 0, 0, null);

// These two are in the slab before it, which no CPU has active.
export const [first, second] = Array.from({ length: 17 }, () => kmem_cache_alloc(track, GFP_KERNEL));
