import { KMEM_CACHE, PAGE_SIZE, kmem_cache_destroy, module_exit, struct } from 'linux';

export const answers = {
  // Task 1
  plain_130: null,
  aligned_130: null,
  aligned_20: null,
  // Task 2
  task_struct_order: null,
  task_struct_objects: null,
};

export function leftover(oo: number, size: number): number {
  // Task 3
  return 0;
}

// Task 4
const session = struct('session', {
  open: 'u8',
  started: 'u64',
  port: 'u16',
  peer: 'void *',
  retries: 'u8',
  flags: 'u16',
});
const cache = KMEM_CACHE(session, 0);

module_exit(() => kmem_cache_destroy(cache));
