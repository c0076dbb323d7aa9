import { GFP_KERNEL, kcalloc, kzalloc, write_u8 } from 'linux';

export const answers = {
  // Task 1
  slot_for_65: 96,
  slot_for_193: 256,
  slot_for_8193: 16384,
  // Task 2
  row: 2,
  column: 2,
};

// Task 3
export function new_message(length: number): bigint {
  const message = kzalloc(length, GFP_KERNEL);
  if (!message) return 0n;
  if (length > 0) write_u8(message, 1);
  return message;
}

const ENTRY_SIZE = 16;

// Task 4
export function new_table(count: number): bigint {
  return kcalloc(count, ENTRY_SIZE, GFP_KERNEL);
}
