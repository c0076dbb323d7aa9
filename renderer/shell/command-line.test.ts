import { expect, test } from 'vitest';
import { slubDebug, withDebugFlag, withWord } from './command-line';

test.each([
  ['', 'Z', true, 'slub_debug=Z'],
  ['slab_nomerge slub_debug=Z', 'Z', false, 'slab_nomerge'],
  ['slub_debug', 'U', false, 'slub_debug=FZP'],
  ['slub_debug=zp,dentry;U,kmalloc-*', 'F', true, 'slub_debug=ZPF,dentry;U,kmalloc-*'],
  ['slub_debug=Z,dentry', 'Z', false, 'slub_debug=-,dentry'],
  ['slub_debug=-,dentry', 'P', true, 'slub_debug=P,dentry'],
])('"%s" with %s set to %s is "%s"', (cmdline, flag, present, expected) => {
  expect(withDebugFlag(cmdline, flag, present)).toBe(expected);
  expect(slubDebug(expected).flags.includes(flag)).toBe(present);
});

test('a word is added once and removed without touching its neighbours', () => {
  expect(withWord(' a  slab_nomerge b', 'slab_nomerge', true)).toBe('a b slab_nomerge');
  expect(withWord('a slab_nomerge b', 'slab_nomerge', false)).toBe('a b');
});
