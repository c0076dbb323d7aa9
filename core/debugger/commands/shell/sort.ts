import { lines } from '../../../kernel/fs/nodes';
import { CommandError } from '../../errors';
import { byBytes } from './paths';
import { type Program, linesOf } from './program';

type Comparison = (a: string, b: string) => number;

export const sort: Program = {
  name: 'sort',
  usage: '[-n] [-r] [-u] [-k FIELD[,LAST]] [PATH...]',
  summary: 'Sort the lines of a file or a pipe.',
  details:
    '-n compares numbers, -r reverses, -u drops repeats, and -k sorts by blank-separated fields, counted from 1.',
  example: 'cat /proc/slabinfo | sort -k3 -n -r | head -5',
  options: { n: 'numeric-sort', r: 'reverse', u: 'unique', 'k:': 'key' },
  isFilter: true,
  main(run) {
    const { options } = run;
    const flags = ['n', 'r'].filter((letter) => options.has(letter)).join('');
    const keys = (options.has('k') ? options.all('k') : ['1']).map((key) => keyComparison(key, flags));
    const byKeys: Comparison = (a, b) => keys.reduce((order, compare) => order || compare(a, b), 0);
    const tieBreak = options.has('u') ? 0 : options.has('r') ? -1 : 1;
    const sorted = run
      .inputs()
      .flatMap(({ text }) => linesOf(text))
      .sort((a, b) => byKeys(a, b) || tieBreak * byBytes(a, b));
    run.gdb.write(lines(options.has('u') ? sorted.filter((line, i) => !i || byKeys(sorted[i - 1], line)) : sorted));
  },
};

function keyComparison(key: string, generalFlags: string): Comparison {
  const match = /^([1-9]\d*)([nr]*)(?:,([1-9]\d*)([nr]*))?$/.exec(key);
  if (!match) throw new CommandError(`sort: invalid field specification '${key}'`);
  const [, first, firstFlags, last = Infinity, lastFlags = ''] = match;
  const flags = firstFlags + lastFlags || generalFlags;
  const part = (line: string): string =>
    (line.match(/\s*\S+|\s+/g) ?? []).slice(Number(first) - 1, Number(last)).join('');
  const amount = (line: string): number => Number(/^\s*(-?\d*\.?\d+)/.exec(part(line))?.[1] ?? 0);
  const sign = flags.includes('r') ? -1 : 1;
  return (a, b) => sign * (flags.includes('n') ? amount(a) - amount(b) : byBytes(part(a), part(b)));
}
