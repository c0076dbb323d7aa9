declare module 'linux' {
  /** Reads a byte. Nothing checks bounds, here or in any call below. */
  export function read_u8(address: PointerArgument): number;
  /** Reads 2 bytes, little-endian. */
  export function read_u16(address: PointerArgument): number;
  /** Reads 4 bytes, little-endian. */
  export function read_u32(address: PointerArgument): number;
  /** Reads 8 bytes, little-endian: a pointer or an unsigned 64-bit integer. */
  export function read_u64(address: PointerArgument): bigint;
  /** Writes the low byte of `value`. */
  export function write_u8(address: PointerArgument, value: Integer): void;
  /** Writes the low 2 bytes of `value`. */
  export function write_u16(address: PointerArgument, value: Integer): void;
  /** Writes the low 4 bytes of `value`. */
  export function write_u32(address: PointerArgument, value: Integer): void;
  /** Writes 8 bytes: a pointer or a 64-bit integer. */
  export function write_u64(address: PointerArgument, value: Integer | null): void;
  /** Reads the NUL-terminated string at an address. */
  export function read_string(address: PointerArgument): string;

  /** Fills `count` bytes with `byte`. Returns `to`. */
  export function memset(to: PointerArgument, byte: Integer, count: Integer): Pointer;
  /** Fills `count` bytes with zeros. */
  export function memzero_explicit(to: PointerArgument, count: Integer): void;
  /** Copies `count` bytes. Returns `to`. */
  export function memcpy(to: PointerArgument, from: Text, count: Integer): Pointer;
  /** Copies `count` bytes between areas that may overlap. Returns `to`. */
  export function memmove(to: PointerArgument, from: Text, count: Integer): Pointer;
  /** Compares `count` bytes: 0 if they are equal, else the difference of the first two that are not. */
  export function memcmp(a: Text, b: Text, count: Integer): number;
  /** The first of `count` bytes that equals `byte`, or NULL. */
  export function memchr(address: PointerArgument, byte: Integer, count: Integer): Pointer;
  /** The first of `count` bytes that differs from `byte`, or NULL. */
  export function memchr_inv(address: PointerArgument, byte: Integer, count: Integer): Pointer;
  /** The length of a string in bytes, without its NUL. */
  export function strlen(text: Text): number;
  /** `strlen`, but at most `max`. */
  export function strnlen(text: Text, max: Integer): number;
  /** Compares two strings: -1, 0 or 1. */
  export function strcmp(a: Text, b: Text): number;
  /** Compares at most `max` bytes of two strings. */
  export function strncmp(a: Text, b: Text, max: Integer): number;
  /** Copies a string and its NUL, whether they fit or not. Returns `to`. */
  export function strcpy(to: PointerArgument, from: Text): Pointer;
  /** Writes exactly `count` bytes: the string, then zeros. A long string is left without a NUL. Returns `to`. */
  export function strncpy(to: PointerArgument, from: Text, count: Integer): Pointer;
  /** Copies what fits in `size` bytes, always with a NUL. Returns the length copied, or `-E2BIG` if it was cut. */
  export function strscpy(to: PointerArgument, from: Text, size: Integer): number;
  /** Copies what fits in `size` bytes, always with a NUL. Returns the length of `from`. */
  export function strlcpy(to: PointerArgument, from: Text, size: Integer): number;
  /** Appends a string. Returns `to`. */
  export function strcat(to: PointerArgument, from: Text): Pointer;
  /** Formats a string into memory, whether it fits or not. Returns its length. */
  export function sprintf(to: PointerArgument, format: Text, ...values: unknown[]): number;
  /** Formats a string into `size` bytes. Returns the length that the whole string has. */
  export function snprintf(to: PointerArgument, size: Integer, format: Text, ...values: unknown[]): number;
  /** Formats a string into `size` bytes. Returns the length that was written. */
  export function scnprintf(to: PointerArgument, size: Integer, format: Text, ...values: unknown[]): number;

  /** The start of the lab's user memory, for `copy_to_user` and `copy_from_user`. */
  export const USER_BUFFER: Pointer;
  /** The size of the lab's user memory. */
  export const USER_BUFFER_SIZE: number;
  /** Copies to user memory, if the slab object allows it. Returns how many bytes were not copied. */
  export function copy_to_user(to: PointerArgument, from: PointerArgument, count: Integer): number;
  /** Copies from user memory, if the slab object allows it. Returns how many bytes were not copied. */
  export function copy_from_user(to: PointerArgument, from: PointerArgument, count: Integer): number;
}
