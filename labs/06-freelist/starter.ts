import { kmem_cache_free, read_u64 } from 'linux';

export const answers = {
  // Task 1
  offset_in_200: null,
};

export function count_free(head: bigint, offset: number): number {
  // Task 2
  return 0;
}

export function arrange(cache: bigint, a: bigint, b: bigint, c: bigint): void {
  // Task 3
}

export function next_hardened(object: bigint, offset: number, random: bigint): bigint {
  // Task 4
  return 0n;
}

/** Reverses the eight bytes of a value. */
function swab64(value: bigint): bigint {
  let result = 0n;
  for (let shift = 0n; shift < 64n; shift += 8n) result = (result << 8n) | ((value >> shift) & 0xffn);
  return result;
}
