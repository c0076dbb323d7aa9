import { expect, test } from 'vitest';
import { LineEditor } from './line-editor';
import { printable } from './text';

function open(words: string[] = []) {
  const seen = { screen: '', lines: [] as string[], interrupts: 0, hold: Promise.resolve() };
  const editor = new LineEditor({
    write: (text) => (seen.screen += text),
    columns: () => 20,
    submit: (line) => (seen.lines.push(line), seen.hold),
    interrupt: () => seen.interrupts++,
    complete: async (line) => {
      const start = line.lastIndexOf(' ') + 1;
      return { start, candidates: words.filter((word) => word.startsWith(line.slice(start))) };
    },
  });
  editor.setPrompt('(gdb) ');
  const type = async (...keys: string[]) => {
    for (const key of keys) editor.feed(key);
    await new Promise((resolve) => setTimeout(resolve));
  };
  return { editor, seen, type };
}

test('editing keys move, delete, kill and yank', async () => {
  const { seen, type } = open();
  await type('p 13', '\x1b[D', '2', '\x05', '45', '\x7f', '\r');
  await type('one two', '\x17', '\x01', '\x19', ' ', '\r');
  expect(seen.lines).toEqual(['p 1234', 'two one ']);
});

test('the arrows and Ctrl-R recall lines and give the unfinished one back', async () => {
  const { seen, type } = open();
  await type('first', '\r', 'second', '\r', 'draft', '\x1b[A', '\x1b[A', '\x1b[B', '\x1b[B', '\r');
  await type('irs', '\x12', '\r');
  expect(seen.lines).toEqual(['first', 'second', 'draft', 'first']);
});

test('a paste runs line by line, without completing at tabs or repeating at blank lines', async () => {
  const { seen, type } = open(['print']);
  await type('p\t1\r\n\r\np 2\rp 3');
  expect(seen.lines).toEqual(['p 1', 'p 2']);
  await type('\r', '\r');
  expect(seen.lines).toEqual(['p 1', 'p 2', 'p 3', '']);
});

test('Tab completes as far as it can, then lists', async () => {
  const { seen, type } = open(['kmalloc_caches', 'kmalloc_node']);
  await type('p km', '\t', '\t');
  expect(seen.screen).toContain('kmalloc_caches\r\nkmalloc_node\r\n');
  await type('c', '\t', '\r');
  expect(seen.lines).toEqual(['p kmalloc_caches ']);
});

test('Ctrl-C stops the running line and drops the rest of a paste', async () => {
  const { seen, type } = open();
  let finish = () => {};
  seen.hold = new Promise((resolve) => (finish = resolve));
  await type('slow\rnever\r', '\x03');
  finish();
  await type('half', '\x03', 'next', '\r');
  expect(seen.lines).toEqual(['slow', 'next']);
  expect(seen.interrupts).toBe(2);
});

test('a button runs its line and leaves the typed text alone', async () => {
  const { editor, seen, type } = open();
  await type('p ca');
  editor.enter('step');
  await type('che', '\r');
  expect(seen.lines).toEqual(['step', 'p cache']);
});

test('output replaces a wrapped line, and its escapes stay text', async () => {
  const { editor, seen, type } = open();
  await type('x'.repeat(20));
  seen.screen = '';
  editor.print([{ stream: 'out', text: '\x1b]0;title\x07\n' }]);
  expect(seen.screen).toBe(`\x1b[1A\r\x1b[J\\033]0;title\\007\r\n(gdb) ${'x'.repeat(20)}`);
  expect(printable('a\r\x9b\u202e\tb\n')).toBe('a\\015\\233\\u202e\tb\n');
});
