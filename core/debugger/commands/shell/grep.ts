import { isDirectory, lookUp } from '../../../kernel/fs/files';
import { type FileNode, isFailure, lines } from '../../../kernel/fs/nodes';
import { CommandError } from '../../errors';
import type { Options } from './options';
import { children } from './paths';
import { type Dialect, patternSource } from './patterns';
import { type Input, type Invocation, type Program, linesOf } from './program';

/** The parts of a line that match. A match may be empty. */
type Matcher = (line: string) => string[];

const GREP_WORDING: Readonly<Record<string, string | undefined>> = {
  'Unterminated group': 'Unmatched ( or \\(',
  "Unmatched ')'": 'Unmatched ) or \\)',
  'Range out of order in character class': 'Invalid range end',
};

export const grep: Program = {
  name: 'grep',
  usage: '[OPTION...] PATTERN [PATH...]',
  summary: 'Print the lines of a file or a pipe that match a regular expression.',
  details: [
    'Patterns are basic expressions, or with -E extended, with -P Perl-like and with -F plain text; -e gives several.',
    '-i ignores case, -v inverts, -w and -x match whole words and lines, -m N stops after N lines.',
    '-c counts, -l and -L name files, -o prints only the match, -n numbers, -H and -h show and hide file names.',
    '-A N, -B N and -C N add lines after, before and around. -r searches directories, -s hides unreadable files.',
  ].join('\n'),
  example: "grep -E '^(# name|kmalloc-[0-9]+ )' /proc/slabinfo",
  options: {
    ...{ E: 'extended-regexp', F: 'fixed-strings', P: 'perl-regexp', 'e:': 'regexp', i: 'ignore-case' },
    ...{ v: 'invert-match', w: 'word-regexp', x: 'line-regexp', 'm:': 'max-count', c: 'count', o: 'only-matching' },
    ...{ l: 'files-with-matches', L: 'files-without-match', n: 'line-number', H: 'with-filename', h: 'no-filename' },
    ...{ 'A:': 'after-context', 'B:': 'before-context', 'C:': 'context', r: 'recursive', s: 'no-messages' },
    ...{ R: 'dereference-recursive', a: 'text' },
  },
  digitsOption: 'C',
  isFilter: true,
  main(run) {
    const { options } = run;
    const patterns = options.has('e') ? options.all('e') : options.operands.splice(0, 1);
    if (!patterns.length) throw new CommandError('Usage: grep [OPTION]... PATTERNS [FILE]...');
    const match = matcher(patterns, options);
    const recursive = options.has('r') || options.has('R');
    const paths = recursive ? options.operands.flatMap((path) => filesUnder(run, path)) : options.operands;
    const named = !options.has('h') && (options.has('H') || paths.length > 1);
    const reports = run.inputs(paths).map((input) => search(run, input, match, named));
    const found = reports.filter((report) => report.length);
    run.gdb.write(found.map(lines).join(contextOf(options) ? '--\n' : ''));
    if (options.has('s')) run.complaints.length = 0;
    if (!found.length && dialectOf(options) === 'basic' && patterns.some((pattern) => /(?<!\\)[|+(]/.test(pattern))) {
      run.gdb.hint('without -E, grep takes |, + and ( as plain characters; try grep -E');
    }
  },
};

export const egrep: Program = {
  ...grep,
  name: 'egrep',
  summary: 'The same as grep -E.',
  example: "egrep 'dentry|inode' /proc/slabinfo",
  main(run) {
    run.options.add('E', '');
    grep.main(run);
  },
};

function dialectOf(options: Options): Dialect {
  return options.has('F') ? 'fixed' : options.has('P') ? 'perl' : options.has('E') ? 'extended' : 'basic';
}

function matcher(patterns: readonly string[], options: Options): Matcher {
  // Case is folded here, since the engine that cannot be made to backtrack for ever has no `i` flag.
  const fold = (text: string): string =>
    options.has('i') ? text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : text;
  const expressions = patterns.map((pattern) => {
    let source = patternSource(pattern, dialectOf(options)).replace(/\\.|[A-Z]/g, (part) =>
      part[1] ? part : fold(part),
    );
    if (options.has('x')) source = `^(?:${source})$`;
    else if (options.has('w')) source = `(?<!\\w)(?:${source})(?!\\w)`;
    try {
      return new RegExp(source, 'g');
    } catch (error) {
      const problem = (error as Error).message.split(': ').at(-1) ?? '';
      throw new CommandError(`grep: ${GREP_WORDING[problem] ?? problem}`);
    }
  });
  return (line) =>
    expressions
      .flatMap((expression) => [...fold(line).matchAll(expression)])
      .sort((a, b) => a.index - b.index)
      .map((found) => line.slice(found.index, found.index + found[0].length));
}

function filesUnder(run: Invocation, path: string): string[] {
  const walk = (node: FileNode, at: string): string[] =>
    isDirectory(node)
      ? children(node, at.replace(/\/?$/, '/'))
          .filter((child) => child.node.kind !== 'link' || run.options.has('R'))
          .flatMap((child) => walk(child.node, child.path))
      : [at];
  const top = lookUp(run.root, path);
  return isFailure(top) ? [path] : walk(top, path);
}

function contextOf(options: Options): { before: number; after: number } | undefined {
  if (!['A', 'B', 'C'].some((letter) => options.has(letter))) return undefined;
  if (['c', 'l', 'L', 'o'].some((letter) => options.has(letter))) return undefined;
  const around = options.count('C') ?? 0;
  return { before: options.count('B') ?? around, after: options.count('A') ?? around };
}

function search({ options, gdb }: Invocation, { name, text }: Input, match: Matcher, named: boolean): string[] {
  const all = linesOf(text);
  const hits = [...all.keys()]
    .filter((index) => {
      gdb.poll();
      return match(all[index]).length > 0 !== options.has('v');
    })
    .slice(0, options.count('m'));
  if (options.has('l') || options.has('L')) return hits.length > 0 === options.has('l') ? [name] : [];
  if (options.has('c')) return [named ? `${name}:${hits.length}` : String(hits.length)];

  const label = (index: number, mark: string): string =>
    (named ? name + mark : '') + (options.has('n') ? index + 1 + mark : '');
  if (options.has('o')) {
    return hits.flatMap((index) => match(all[index]).flatMap((part) => (part ? [label(index, ':') + part] : [])));
  }

  const context = contextOf(options);
  const isHit = new Set(hits);
  const report: string[] = [];
  let next = 0;
  for (const hit of hits) {
    const first = Math.max(next, hit - (context?.before ?? 0));
    if (context && report.length && first > next) report.push('--');
    const end = Math.min(all.length, hit + (context?.after ?? 0) + 1);
    for (next = first; next < end; next++) report.push(label(next, isHit.has(next) ? ':' : '-') + all[next]);
  }
  return report;
}
