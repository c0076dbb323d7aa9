import { GFP_KERNEL, kfree, kmalloc, kvfree, kvmalloc, read_u64, vfree, vmalloc } from 'linux';

export const answers = {
  // Task 1
  kmalloc_pages: null,
  vmalloc_pages: null,
};

export function head_of(page: bigint): bigint {
  // Task 2
  return page;
}

// Task 3
export function buffer_new(size: number): bigint {
  return kmalloc(size, GFP_KERNEL);
}

export function buffer_free(buffer: bigint): void {
  kfree(buffer);
}
