declare module 'linux' {
  /** The largest `size_t`. */
  export const SIZE_MAX: bigint;
  /** The largest `unsigned long`. */
  export const ULONG_MAX: bigint;
  /** The largest `unsigned int`. */
  export const UINT_MAX: number;
  /** The largest `int`. */
  export const INT_MAX: number;

  /** Rounds a size or a pointer up to a multiple of `alignment`. */
  export function ALIGN<Value extends Integer>(
    value: Value,
    alignment: Integer,
  ): Value extends number ? number : bigint;
  /** Whether a size or a pointer is a multiple of `alignment`. */
  export function IS_ALIGNED(value: Integer, alignment: Integer): boolean;
  /** Divides, rounding up. */
  export function DIV_ROUND_UP(value: Integer, divisor: Integer): number;
  /** The length of an array. */
  export function ARRAY_SIZE(array: readonly unknown[]): number;
  /** Whether `condition` is true. In C it also tells the compiler to expect that. */
  export function likely(condition: unknown): boolean;
  /** Whether `condition` is true. In C it also tells the compiler not to expect that. */
  export function unlikely(condition: unknown): boolean;

  /** 32 random bits. All random numbers follow from the machine's seed. */
  export function get_random_u32(): number;
  /** 64 random bits. */
  export function get_random_u64(): bigint;
  /** A random integer from 0 to `limit` - 1. */
  export function get_random_u32_below(limit: Integer): number;
  /** The older name of `get_random_u32_below`. */
  export function prandom_u32_max(limit: Integer): number;
  /** Fills `count` bytes with random ones. */
  export function get_random_bytes(to: PointerArgument, count: Integer): void;
}
