import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { MAX_SOURCE_BYTES, decodeText } from './decode';
import { readTextFile } from './read-file';

const text = 'echo größe 缓存\np 1\n';
const folder = mkdtempSync(join(tmpdir(), 'slub-lab-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['UTF-8', Buffer.from(text)],
  ['a byte-order mark', Buffer.from('\ufeff' + text)],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from('\ufeff' + text, 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeff' + text, 'utf16le').swap16()],
  ['unmarked UTF-16LE', Buffer.from(text, 'utf16le')],
  ['unmarked UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
  ['a closing Ctrl-Z', Buffer.from(text + '\x1a')],
])('%s reads as the clean text', (_, bytes) => {
  expect(decodeText(bytes, 'a')).toBe(text);
});

test('what cannot be decoded is refused with the line and the cause', () => {
  expect(() => decodeText(Buffer.from('p 1\necho größe\n', 'latin1'), 'a.gdb')).toThrow(/^a.gdb:2: .*code page/);
  expect(() => decodeText(Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), 'a')).toThrow('UTF-32');
  expect(() => decodeText(Buffer.from('\x7fELF\0\0'), 'a')).toThrow('binary');
  expect(decodeText(Buffer.alloc(0), 'a')).toBe('');
});

test('files are found under any name, and refused with the cause', () => {
  writeFileSync(join(folder, 'übung 一.ts'), text);
  writeFileSync(join(folder, 'big.ts'), Buffer.alloc(MAX_SOURCE_BYTES + 1, 32));
  expect(readTextFile(join(folder, 'übung 一.ts'))).toBe(text);
  expect(() => readTextFile(join(folder, 'big.ts'))).toThrow('limit of 1 MiB');
  expect(() => readTextFile(join(folder, 'none.ts'))).toThrow('No such file or directory.');
  expect(() => readTextFile(folder)).toThrow('Is a directory.');
});
