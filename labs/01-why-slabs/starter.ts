import { GFP_KERNEL, ENOMEM, module_exit, write_u32 } from 'linux';
import { __get_free_page, free_page, kfree, kmalloc } from 'linux';

export const answers = {
  // Task 1
  order: null,
  unused_bytes: null,
  // Task 3
  per_slab: null,
};

const RECORD_SIZE = 100;
const records: bigint[] = [];

// Task 2
export function add_records(count: number): number {
  for (let i = 0; i < count; i++) {
    const record = __get_free_page(GFP_KERNEL);
    if (!record) return -ENOMEM;
    write_u32(record, i);
    records.push(record);
  }
  return 0;
}

// This runs when the module is removed.
module_exit(() => {
  for (const record of records) free_page(record);
});
