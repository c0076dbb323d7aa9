import { GFP_KERNEL, kcalloc, kzalloc, write_u8 } from 'linux';

export const answers = {
  // Task 1
  slot_for_65: null,
  slot_for_193: null,
  slot_for_8193: null,
  // Task 2
  row: null,
  column: null,
};

// Task 3
export function new_message(length: number): bigint {
  const message = kzalloc(length, GFP_KERNEL);
  if (!message) return 0n;
  write_u8(message, 1);
  return message;
}

const ENTRY_SIZE = 16;

// Task 4
export function new_table(count: number): bigint {
  const bytes = (count * ENTRY_SIZE) >>> 0; // keeps the low 32 bits
  return kzalloc(bytes, GFP_KERNEL);
}
