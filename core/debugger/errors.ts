import { MAX_LINE_LENGTH } from './limits';

/** A failed command. The message is what gdb would print; the hint is the lab's own advice. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export class LineTooLong extends CommandError {
  constructor() {
    super(`A line may hold at most ${MAX_LINE_LENGTH} characters.`);
  }
}

export class MemoryError extends CommandError {
  constructor(readonly address: bigint) {
    super(`Cannot access memory at address 0x${address.toString(16)}`);
  }
}

/** Ctrl-C or a timeout. Nothing on the way up may treat it as an ordinary error and carry on. */
export class Interrupted extends Error {
  constructor(message = 'Quit') {
    super(message);
  }
}

/**
 * Ends the current command quietly, as when a called function stops at a breakpoint and so has no result.
 * It is no failure: a script goes on with its next command.
 */
export class Abandoned extends Error {}
