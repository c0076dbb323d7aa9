import { kmem_cache_free, read_u64 } from 'linux';

export const answers = {
  // Task 1
  offset_in_200: 96,
};

export function count_free(head: bigint, offset: number): number {
  let count = 0;
  for (let object = head; object; object = read_u64(object + BigInt(offset))) count++;
  return count;
}

export function arrange(cache: bigint, a: bigint, b: bigint, c: bigint): void {
  for (const object of [a, c, b]) kmem_cache_free(cache, object);
}

export function next_hardened(object: bigint, offset: number, random: bigint): bigint {
  const where = object + BigInt(offset);
  return read_u64(where) ^ random ^ swab64(where);
}

/** Reverses the eight bytes of a value. */
function swab64(value: bigint): bigint {
  let result = 0n;
  for (let shift = 0n; shift < 64n; shift += 8n) result = (result << 8n) | ((value >> shift) & 0xffn);
  return result;
}
