import { KMEM_CACHE, PAGE_SIZE, kmem_cache_destroy, module_exit, struct } from 'linux';

export const answers = {
  // Task 1
  plain_130: 136,
  aligned_130: 192,
  aligned_20: 32,
  // Task 2
  task_struct_order: 3,
  task_struct_objects: 11,
};

export function leftover(oo: number, size: number): number {
  const order = oo >> 16;
  const objects = oo & 0xffff;
  return (PAGE_SIZE << order) - objects * size;
}

// Task 4
const session = struct('session', {
  started: 'u64',
  peer: 'void *',
  port: 'u16',
  flags: 'u16',
  open: 'u8',
  retries: 'u8',
});
const cache = KMEM_CACHE(session, 0);

module_exit(() => kmem_cache_destroy(cache));
