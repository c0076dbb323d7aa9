import { CommandError, LineTooLong } from '../errors';
import { MAX_LINE_LENGTH } from '../limits';

const ARGUMENT = /(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|\\.?|[^\s"'\\])+/g;

/** `$arg0`... and `$argc` of the user-defined commands now running. gdb substitutes them as text. */
export class UserArguments {
  private readonly calls: string[][] = [];

  during(args: string, action: () => void): void {
    this.calls.push(args.match(ARGUMENT) ?? []);
    try {
      action();
    } finally {
      this.calls.pop();
    }
  }

  substitute(line: string): string {
    const args = this.calls.at(-1);
    if (!args) return line;
    let length = line.length;
    return line.replace(/\$arg(c|\d+)/g, (_, which: string) => {
      const text = which === 'c' ? String(args.length) : args[Number(which)];
      if (text === undefined) throw new CommandError(`Missing argument ${Number(which)} in user function.`);
      length += text.length;
      if (length > MAX_LINE_LENGTH) throw new LineTooLong();
      return text;
    });
  }
}
