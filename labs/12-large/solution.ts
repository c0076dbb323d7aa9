import { GFP_KERNEL, kvfree, kvmalloc, read_u64 } from 'linux';

export const answers = {
  // Task 1
  kmalloc_pages: 16,
  vmalloc_pages: 10,
};

export function head_of(page: bigint): bigint {
  const link = read_u64(page + 8n);
  return link & 1n ? link - 1n : page;
}

// Task 3
export function buffer_new(size: number): bigint {
  return kvmalloc(size, GFP_KERNEL);
}

export function buffer_free(buffer: bigint): void {
  kvfree(buffer);
}
