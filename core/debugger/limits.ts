/** The most bytes in one value: gdb's default `max-value-size`. */
export const MAX_VALUE_SIZE = 65_536;

/** Brackets, or operators in a row, in one expression. */
export const MAX_EXPRESSION_DEPTH = 400;

/** Characters in one command line. */
export const MAX_LINE_LENGTH = 65_536;

/** `if` and `while` inside one another: gdb's own limit. */
export const MAX_BLOCK_DEPTH = 253;

/** Commands that run other commands: user-defined ones, blocks and `source`. */
export const MAX_COMMAND_DEPTH = 1024;

/** The value history forgets its oldest values past this many bytes. */
export const MAX_HISTORY_BYTES = 32 << 20;

/** Bytes read for one string, even with `set print elements unlimited`. */
export const MAX_STRING_LENGTH = 1 << 20;

/** Characters that one stage of a pipe may hand to the next. */
export const MAX_CAPTURED_OUTPUT = 16 << 20;
