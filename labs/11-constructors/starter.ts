import { GFP_KERNEL, INIT_LIST_HEAD, list_add, list_del, list_for_each_safe, sizeof, struct } from 'linux';
import { kfree, kmalloc, kmem_cache_alloc, kmem_cache_create, kmem_cache_free } from 'linux';

export const answers = {
  // Task 1
  merges_593: null,
  merges_592: null,
  merges_poisoned: null,
  // Task 2
  constructor_calls: null,
};

const MAGIC = 0xc0ffee;
const conn = struct('conn', { magic: 'u32', pending: 'struct list_head', buffer: 'char[176]' });

// Task 3
const cache = kmem_cache_create('conn', sizeof(conn), 0, 0, null);

export function conn_get(): bigint {
  const p = kmem_cache_alloc(cache, GFP_KERNEL);
  if (!p) return 0n;
  conn.at(p).magic = MAGIC;
  INIT_LIST_HEAD(conn.at(p).pending);
  return p;
}

/** A request is just a list entry here. */
export function conn_queue(p: bigint): void {
  const request = kmalloc(sizeof('struct list_head'), GFP_KERNEL);
  if (request) list_add(request, conn.at(p).pending);
}

// Task 4
export function conn_put(p: bigint): void {
  for (const request of list_for_each_safe(conn.at(p).pending)) {
    kfree(request);
  }
  kmem_cache_free(cache, p);
}
