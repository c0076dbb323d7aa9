/** A module could not be compiled, loaded or run. The kernel is unharmed. The message starts `file:line: `. */
export class ModuleError extends Error {
  constructor(
    readonly file: string,
    /** From 1. Undefined when no one line is at fault. */
    readonly line: number | undefined,
    /** The message without its place. */
    readonly reason: string,
  ) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}
