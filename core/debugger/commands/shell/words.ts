import { CommandError } from '../../errors';

/** The most words that the braces on one line may expand to. */
const MAX_WORDS = 1024;

export interface Word {
  /** Without its quotes. */
  readonly text: string;
  /** If it holds an unquoted `*`, `?` or `[`: the word with each quoted character escaped by a backslash. */
  readonly glob?: string;
  /** An unquoted `>`, `>>` or `|`. */
  readonly isOperator?: boolean;
}

const TOKEN = /\s*(?:(>>?|\|)|((?:'[^']*'|"(?:\\.|[^"\\])*"|\\.?|[^\s'">|\\])+)|(['"]))/gy;
const QUOTED_PART = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.?)/g;

/** Splits a line as a shell does: quotes, backslashes, `{a,b}` and `#` comments. There are no variables. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  for (const [, operator, raw, openQuote] of line.matchAll(TOKEN)) {
    if (openQuote) throw new CommandError(`unexpected EOF while looking for matching \`${openQuote}'`);
    if (operator) words.push({ text: operator, isOperator: true });
    else if (raw.startsWith('#')) break;
    else words.push(...expandBraces(escapeQuoted(raw)).map(wordOf));
  }
  return words;
}

function escapeQuoted(raw: string): string {
  return raw.replace(QUOTED_PART, (_, single?: string, double?: string, escaped?: string) =>
    (single ?? escaped ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '').replace(/[\\*?[\]{},]/g, '\\$&'),
  );
}

function expandBraces(word: string): string[] {
  const words = [word];
  for (let index = 0; index < words.length;) {
    const match = /^((?:\\.|[^\\])*?)\{((?:\\.|[^\\{}])*)\}(.*)$/.exec(words[index]);
    const choices = match?.[2].split(/(?<!\\),/) ?? [];
    if (!match || choices.length < 2) index++;
    else words.splice(index, 1, ...choices.map((choice) => match[1] + choice + match[3]));
    if (words.length > MAX_WORDS) throw new CommandError(`Braces may expand to at most ${MAX_WORDS} words.`);
  }
  return words;
}

function wordOf(escaped: string): Word {
  const text = escaped.replace(/\\(.)/g, '$1');
  return /[*?[]/.test(escaped.replace(/\\./g, '')) ? { text, glob: escaped } : { text };
}
