import { type Address, PAGE_SIZE } from './address';
import type { Memory } from './memory';

/** Not a literal: one character outside Latin-1 would double the size of the whole bundle's text in memory. */
const REPLACEMENT_CHARACTER = String.fromCharCode(0xfffd);
const NOT_ASCII = /[\x80-\uffff]+/g;

/** UTF-8, without a terminator. */
export function encodeText(text: string): Uint8Array {
  const latin1 = text.replace(NOT_ASCII, (run) =>
    encodeURIComponent(run.replace(/\p{Surrogate}/gu, REPLACEMENT_CHARACTER)).replace(/%(..)/g, (_, digits: string) =>
      String.fromCharCode(parseInt(digits, 16)),
    ),
  );
  const bytes = new Uint8Array(latin1.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = latin1.charCodeAt(i);
  return bytes;
}

/** Reads UTF-8. Bytes that are not UTF-8 are read as Latin-1, so that none is lost. */
export function decodeText(bytes: ArrayLike<number>): string {
  let latin1 = '';
  for (let i = 0; i < bytes.length; i++) latin1 += String.fromCharCode(bytes[i]);
  return latin1.replace(NOT_ASCII, (run) => {
    try {
      return decodeURIComponent(Array.from(run, (char) => `%${char.charCodeAt(0).toString(16)}`).join(''));
    } catch {
      return run;
    }
  });
}

export function strnlen(mem: Memory, address: Address, limit: number): number {
  let length = 0;
  while (length < limit && mem.u8(address + length) !== 0) length++;
  return length;
}

export function readString(mem: Memory, address: Address, limit: number = PAGE_SIZE): string {
  return decodeText(mem.read(address, strnlen(mem, address, limit)));
}

export function writeString(mem: Memory, address: Address, text: string): void {
  const bytes = encodeText(text);
  mem.write(address, bytes);
  mem.setU8(address + bytes.length, 0);
}
