import { ENOMEM, GFP_KERNEL, module_exit, module_init, sizeof, struct } from 'linux';
import { kmem_cache_create, kmem_cache_destroy, kmem_cache_free, kmem_cache_zalloc } from 'linux';
import { kmem_cache_alloc } from 'linux';

export const answers = {
  // Task 5: 'a', 'b' or 'new'
  next: null,
};

const ticket = struct('ticket', { id: 'u32', uses: 'u32', owner: 'char[64]' });
let cache = 0n;

module_init(() => {
  // Task 1: create the cache. Return -ENOMEM if that fails.
  return 0;
});

export function ticket_new(id: number): bigint {
  // Tasks 2 and 3
  return 0n;
}

export function ticket_free(p: bigint): void {
  // Task 2
}

module_exit(() => {
  // Task 4
});
