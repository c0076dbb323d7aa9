import { Random } from '../../core/machine/random';

/** Makes gdb commands over constants, so that their answers depend on no running program. */

const NUMBERS = [
  ...'0 1 2 3 5 7 8 10 31 32 33 63 64 65 100 127 128 200 255 256 1000 4096 32767 32768 65535 65536'.split(' '),
  ...'2147483647 2147483648 4294967295 4294967296 9223372036854775807 18446744073709551615 017 0777 0b1011'.split(' '),
  ...'0x7f 0x80 0xff 0x6b6b 0x7fffffff 0x80000000 0xffffffff 0xdeadbeef 0x100000000 0x8000000000000000'.split(' '),
  ...'0xffff888002041400 0xdead000000000122 0x6b6b6b6b6b6b6b6b 0xffffffffffffffff'.split(' '),
];
const SUFFIXES = ['', '', '', '', '', 'u', 'U', 'l', 'L', 'UL', 'll', 'ULL'];
const OTHER_ATOMS = ["'a'", "'\\n'", "'\\377'", "'\\0'", 'DOWN', 'PARTIAL', 'FULL', 'ZONE_NORMAL'];
const FLOATS = '0.0 0.5 1.5 2.5 0.1 3.0f 0.1f 1e10 1e-5 123456.789 1e17 99999.95 1e100'.split(' ');
const TYPES = [
  ...['char', 'signed char', 'unsigned char', 'short', 'unsigned short', 'int', 'unsigned', 'long', 'unsigned long'],
  ...['long long', 'unsigned long long', '_Bool', 'u8', 'u32', 'gfp_t', 'size_t', 'enum slab_state'],
];
const POINTERS = ['void *', 'int *', 'long *', 'void **', 'struct list_head *', 'u32 (*)[3]'];
const BINARY = '+ + - - * * / / % << >> & | ^ == != < > <= >= && ||'.split(' ');
const FORMATS = ['', '', '', '/x', '/x', '/d', '/u', '/o', '/t', '/z', '/c'];
const INTEGER_CONVERSIONS = '%d %i %u %x %X %o %#x %#o %ld %lu %lx %llx %hd %hu %zu %+d %5d %-5d %05d %.3d %#018lx';
const FLOAT_CONVERSIONS = '%f %.0f %.2f %10.3f %-10.1f %+f %e %.1e %E %g %.3g %#g %G %08.2f';
const BYTES = [0, 0, 1, 7, 9, 10, 27, 34, 39, 48, 55, 65, 92, 97, 107, 127, 128, 165, 169, 195, 226, 255];

export function generateCommands(seed: number): string[] {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const times = (count: number, make: () => string): string[] => Array.from({ length: count }, make);

  const atom = (): string => (random.below(6) ? pick(NUMBERS) + pick(SUFFIXES) : pick(OTHER_ATOMS));
  const floatAtom = (): string => (random.below(3) ? pick(FLOATS) : atom());

  function expression(depth: number, leaf: () => string = atom): string {
    if (depth === 0) return leaf();
    const inner = (): string => expression(random.below(depth), leaf);
    const operand = (): string => (random.below(3) ? `(${inner()})` : inner());
    return pick([
      ...Array.from({ length: 6 }, () => () => `${operand()} ${pick(BINARY)} ${operand()}`),
      () => `${operand()} ${pick(['<<', '>>'])} ${random.below(40)}`,
      () => `${pick(['-', '~', '!', '+'])}(${inner()})`,
      () => `(${pick(TYPES)})${operand()}`,
      () => `(${pick(TYPES)})${operand()}`,
      () => `${operand()} ? ${operand()} : ${operand()}`,
      () => (random.below(3) ? `-${leaf()}` : `sizeof(${random.below(2) ? pick(TYPES) : inner()})`),
    ])();
  }

  const pointer = (): string => `(${pick(POINTERS)})${atom()}`;
  const array = (type: string): string => {
    const runs = times(1 + random.below(5), () =>
      Array(pick([1, 1, 1, 2, 10, 11]))
        .fill(`(${type})${pick(BYTES)}`)
        .join(','),
    );
    return `{${runs.join(',')}}`;
  };

  return [
    ...times(2200, () => `output${pick(FORMATS)} ${expression(1 + random.below(4))}`),
    ...times(300, () => `whatis ${expression(1 + random.below(2))}`),
    ...times(200, () => `printf "[${pick(INTEGER_CONVERSIONS.split(' '))}]", ${expression(1)}`),
    ...times(150, () => `output ${expression(2, floatAtom)}`),
    ...times(100, () => `printf "[${pick(FLOAT_CONVERSIONS.split(' '))}]", ${pick(['', '-'])}${pick(FLOATS)}`),
    ...times(150, () => `output ${pointer()} ${pick(['+', '-', '-', '<', '==', '&'])} ${pick([atom, pointer])()}`),
    ...times(150, () => `output${pick(['', '', '', '/x', '/c'])} ${array(pick(['char', 'char', 'u8', 'short']))}`),
  ];
}
