import { ENOMEM, GFP_KERNEL, module_exit, module_init, sizeof, struct } from 'linux';
import { kmem_cache_create, kmem_cache_destroy, kmem_cache_free, kmem_cache_zalloc } from 'linux';

export const answers = {
  // Task 5: 'a', 'b' or 'new'
  next: 'b',
};

const ticket = struct('ticket', { id: 'u32', uses: 'u32', owner: 'char[64]' });
let cache = 0n;

module_init(() => {
  cache = kmem_cache_create('ticket', sizeof(ticket), 0, 0, null);
  return cache ? 0 : -ENOMEM;
});

export function ticket_new(id: number): bigint {
  const p = kmem_cache_zalloc(cache, GFP_KERNEL);
  if (!p) return 0n;
  ticket.at(p).id = id;
  return p;
}

export function ticket_free(p: bigint): void {
  kmem_cache_free(cache, p);
}

module_exit(() => {
  kmem_cache_destroy(cache);
});
