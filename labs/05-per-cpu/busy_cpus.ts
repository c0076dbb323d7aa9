// Each CPU allocates some objects from one cache.
import { GFP_KERNEL, for_each_online_cpu, work_on_cpu } from 'linux';
import { SLAB_NOLEAKTRACE, kmem_cache_alloc, kmem_cache_create } from 'linux';

// The flag keeps the cache from being merged with another.
export const jobs = kmem_cache_create('jobs', 256, 0, SLAB_NOLEAKTRACE, null);

for (const cpu of for_each_online_cpu()) {
  work_on_cpu(cpu, () => {
    const count = 2 + ((5 * cpu + 14) % 13);
    for (let i = 0; i < count; i++) kmem_cache_alloc(jobs, GFP_KERNEL);
  });
}
