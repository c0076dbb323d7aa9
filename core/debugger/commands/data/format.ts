import { CommandError } from '../../errors';

/** The `/NFU` after `print`, `x` or `display`. */
export interface Format {
  readonly count?: number;
  readonly letter?: string;
  /** `b`, `h`, `w` or `g`. */
  readonly unit?: string;
}

export const UNIT_SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, g: 8 };

/** Splits a command's arguments into the format, if any, and the expression. */
export function splitFormat(args: string): [Format, string] {
  const [whole = '', sign, digits, letters = ''] = /^\/(-?)(\d*)([a-z]*)\s*/.exec(args) ?? [];
  const last = (wanted: RegExp): string | undefined => letters.match(wanted)?.at(-1);
  const count = sign || digits ? Number(sign + (digits || '1')) : undefined;
  return [{ count, letter: last(/[^bhwgrm]/g), unit: last(/[bhwg]/g) }, args.slice(whole.length)];
}

/** The letter of a format for one value, which has its own size. */
export function valueLetter({ count = 1, letter, unit }: Format, command: string): string | undefined {
  if (unit)
    throw new CommandError(`Size letters are meaningless in "${command}" command.`, 'x takes them: x/4gx ADDRESS');
  if (count !== 1) {
    throw new CommandError(
      `Item count other than 1 is meaningless in "${command}" command.`,
      'for several values write *POINTER@COUNT, or use x',
    );
  }
  if (letter === 'i') throw new CommandError(`Format letter "i" is meaningless in "${command}" command.`);
  return letter;
}
