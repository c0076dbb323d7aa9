import { FileError, MAX_SOURCE_BYTES, decodeText, detectEncoding } from './decode';

const NAME = 'standard input';

function checkSize(size: number, what: string): void {
  if (size > MAX_SOURCE_BYTES)
    throw new FileError(`${what} is larger than the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MiB.`);
}

export async function readStandardInput(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const piece of process.stdin) {
    bytes = Buffer.concat([bytes, piece]);
    checkSize(bytes.length, NAME);
  }
  return decodeText(bytes, NAME);
}

/** Gives each line as soon as it is complete, so that another program can hold a conversation through pipes. */
export async function* standardInputLines(): AsyncGenerator<string> {
  let rest = Buffer.alloc(0);
  let wide: boolean | undefined;
  for await (const piece of process.stdin) {
    rest = Buffer.concat([rest, piece]);
    // In UTF-16 a newline byte need not end a line, so such input is decoded whole.
    wide ??= detectEncoding(rest) !== 'utf-8';
    const end = wide ? 0 : rest.lastIndexOf('\n') + 1;
    yield* linesOf(rest.subarray(0, end));
    rest = rest.subarray(end);
    checkSize(rest.length, `A line of ${NAME}`);
  }
  yield* linesOf(rest);
}

function linesOf(bytes: Uint8Array): string[] {
  return bytes.length === 0 ? [] : decodeText(bytes, NAME).replace(/\n$/, '').split('\n');
}
