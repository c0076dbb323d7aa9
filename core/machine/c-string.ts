import { type Address, PAGE_SIZE } from './address';
import type { Memory } from './memory';

/** UTF-8, without a terminator. */
export function encodeText(text: string): Uint8Array {
  const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
  return Uint8Array.from(escaped.match(/%..|./g) ?? [], (part) =>
    part.length === 1 ? part.charCodeAt(0) : parseInt(part.slice(1), 16),
  );
}

/** Reads UTF-8. Bytes that are not UTF-8 are read as Latin-1, so that none is lost. */
export function decodeText(bytes: ArrayLike<number>): string {
  const latin1 = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return latin1.replace(/[\x80-\xff]+/g, (run) => {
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
