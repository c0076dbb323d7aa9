import { CommandError } from '../../errors';

export type Dialect = 'basic' | 'extended' | 'fixed' | 'perl';

const CLASSES: Readonly<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

const ESCAPES: Readonly<Record<string, string>> = { '<': '\\b(?=\\w)', '>': '\\b(?<=\\w)' };
/** Operators in an extended expression; in a basic one they are operators only after a backslash. */
const SWAPPED = '(){}|+?';
const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.?|./gs;

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Turns one of grep's patterns into the source of a JavaScript regular expression. */
export function patternSource(pattern: string, dialect: Dialect): string {
  if (dialect === 'perl') return pattern;
  if (dialect === 'fixed') return literal(pattern);
  const tokens = (pattern.match(TOKEN) ?? []).map((token) => translate(token, dialect === 'basic'));
  return tokens
    .map((token, index) => {
      const [before = '(', after = ')'] = [tokens[index - 1], tokens[index + 1]];
      const atStart = before === '(' || before === '|';
      if ('*+?'.includes(token) && (atStart || before === '^')) return dialect === 'basic' ? literal(token) : '';
      if (token === '*' && before === '*') return '';
      if (dialect === 'basic' && token === '^' && !atStart) return literal(token);
      if (dialect === 'basic' && token === '$' && after !== ')' && after !== '|') return literal(token);
      return token === ',' && before === '{' ? '0,' : token;
    })
    .join('');
}

function translate(token: string, basic: boolean): string {
  if (token === '[') throw new CommandError('grep: Unmatched [, [^, [:, [., or [=');
  if (token === '\\') throw new CommandError('grep: Trailing backslash');
  if (token.startsWith('[')) return bracket(token);
  if (!token.startsWith('\\')) return basic && SWAPPED.includes(token) ? literal(token) : token;
  const char = token[1];
  if (basic && SWAPPED.includes(char)) return char;
  return ESCAPES[char] ?? (/[bBwWsS1-9]/.test(char) ? token : literal(char));
}

function bracket(token: string): string {
  const inside = token.slice(1, -1).replace(/\[:(\w+):\]|[\\[\]]/g, (part, name?: string) => {
    if (name === undefined) return `\\${part}`;
    if (!Object.hasOwn(CLASSES, name)) throw new CommandError('grep: Invalid character class name');
    return CLASSES[name];
  });
  return `[${inside}]`;
}
