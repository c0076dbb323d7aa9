/**
 * A 64-bit word, held in a JavaScript number so that the allocator needs no BigInt.
 *
 * A canonical x86-64 address, read as a signed integer, is below 2^47 in size and so is exact. Kernel addresses are
 * therefore negative. Any other word, such as poison in a pointer, is "wild": its upper half goes into a side table and
 * the number holds the table's slot and the lower half. A wild word survives loads, stores and small offsets, and
 * faults with its exact value. For every word, `word | 0` is its lower half.
 */
export type Address = number;

export const PAGE_SHIFT = 12;
export const PAGE_SIZE = 4096;
export const WORD_SIZE = 8;

const HALF = 2 ** 32;
const EXACT_HIGH_LIMIT = 2 ** 18;
const WILD_BASE = 2 ** 51;
/** A slot spans four halves and its word sits in the third, so that an offset may carry either way. */
const SLOT_SPAN = 4 * HALF;
const SLOT_COUNT = 2 ** 18;

const highOfSlot: number[] = [];
const slotOfHigh = new Map<number, number>();
let nextSlot = 0;

function wildWord(low: number, high: number): Address {
  let slot = slotOfHigh.get(high);
  if (slot === undefined) {
    // Slots are reused in a ring: a wild word lives for a few steps, and memory holds the real bits.
    slot = nextSlot;
    nextSlot = (nextSlot + 1) % SLOT_COUNT;
    slotOfHigh.delete(highOfSlot[slot]);
    slotOfHigh.set(high, slot);
    highOfSlot[slot] = high;
  }
  return WILD_BASE + slot * SLOT_SPAN + 2 * HALF + (low >>> 0);
}

function wildHighHalf(word: Address): number {
  const halves = Math.floor((word - WILD_BASE) / HALF);
  return (highOfSlot[halves >> 2] + (halves & 3) - 2) | 0;
}

/** Joins two signed 32-bit halves. */
export function fromHalves(low: number, high: number): Address {
  return high < EXACT_HIGH_LIMIT && high > -EXACT_HIGH_LIMIT ? high * HALF + (low >>> 0) : wildWord(low, high);
}

/** The upper 32 bits, signed. */
export function highHalf(word: Address): number {
  return word < WILD_BASE ? Math.floor(word / HALF) | 0 : wildHighHalf(word);
}

const wide = new BigUint64Array(1);
const halves = new Int32Array(wide.buffer);

export function fromBigInt(value: bigint): Address {
  wide[0] = value;
  return fromHalves(halves[0], halves[1]);
}

/** The word as an unsigned 64-bit integer. */
export function toBigInt(word: Address): bigint {
  halves[0] = word | 0;
  halves[1] = highHalf(word);
  return wide[0];
}

/** Sixteen hex digits, as `%px` prints. */
export function hex16(word: Address): string {
  return toBigInt(word).toString(16).padStart(16, '0');
}

/** `0x` and no padding, as gdb prints. */
export function hex(word: Address): string {
  return `0x${toBigInt(word).toString(16)}`;
}

export function isCanonical(word: Address): boolean {
  return word >= -(2 ** 47) && word < 2 ** 47;
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function alignDown(value: number, alignment: number): number {
  return Math.floor(value / alignment) * alignment;
}

export const DIRECT_MAP = fromBigInt(0xffff888000000000n);
export const VMALLOC_START = fromBigInt(0xffffc90000000000n);
export const VMALLOC_END = fromBigInt(0xffffe90000000000n);
export const VMEMMAP = fromBigInt(0xffffea0000000000n);
export const KERNEL_TEXT = fromBigInt(0xffffffff81000000n);
export const KERNEL_DATA = fromBigInt(0xffffffff81800000n);
export const MODULE_TEXT = fromBigInt(0xffffffffa0000000n);

/** `sizeof(struct page)`: the vmemmap is an array of them, one for each physical page. */
export const STRUCT_PAGE_SIZE = 64;
