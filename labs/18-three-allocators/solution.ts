import { GFP_KERNEL, kmalloc, kmem_cache_alloc, kmem_cache_create, kmem_cache_free, memset } from 'linux';

export const answers = {
  // Task 1
  fewest_pages: 'slob',
  most_locks: 'slob',
  // Task 2
  in_6_1: 3,
  in_6_6: 2,
  in_6_12: 1,
};

// Task 3
export function make_line(): bigint {
  const line = kmalloc(120, GFP_KERNEL);
  if (line) memset(line, 0x2d, 120);
  return line;
}

const notes = kmem_cache_create('note', 200, 0, 0, null);

// Task 4
export function use_note(): void {
  const note = kmem_cache_alloc(notes, GFP_KERNEL);
  if (!note) return;
  memset(note, 0, 200);
  kmem_cache_free(notes, note);
}
