// A server that allocates requests in three places. SLAB_STORE_USER records which.
import { GFP_KERNEL, SLAB_STORE_USER, kmem_cache_alloc, kmem_cache_create, kmem_cache_free } from 'linux';

const requests = kmem_cache_create('request', 200, 0, SLAB_STORE_USER, null);
const recent: bigint[] = [];
const waiting: bigint[] = [];
let served = 0;

/** Puts a request in a ring of `size` places. */
function keep(ring: bigint[], size: number, request: bigint): void {
  const place = served % size;
  if (ring[place]) kmem_cache_free(requests, ring[place]);
  ring[place] = request;
}

function remember(): void {
  keep(recent, 64, kmem_cache_alloc(requests, GFP_KERNEL));
}

function acknowledge(): void {
  keep(waiting, 8, kmem_cache_alloc(requests, GFP_KERNEL));
}

function retransmit(): void {
  waiting[served % 8] = kmem_cache_alloc(requests, GFP_KERNEL);
}

export function serve(count: number): void {
  for (const end = served + count; served < end; served++) {
    remember();
    if (served % 8 === 5) retransmit();
    else acknowledge();
  }
}
