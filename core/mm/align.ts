/** Linux's ALIGN on 32 bits. It masks, and so rounds oddly if `align` is no power of two. */
export function ALIGN(size: number, align: number): number {
  return ((size + align - 1) & ~(align - 1)) >>> 0;
}
