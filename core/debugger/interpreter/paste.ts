/** What a word processor or a web page puts in place of plain characters. */
const TYPOGRAPHY: readonly [RegExp, string][] = [
  [/[\u201c-\u201f\u2033\u00ab\u00bb]/g, '"'],
  [/[\u2018-\u201b\u2032]/g, "'"],
  [/\p{Zs}/gu, ' '],
  [/[\u200b-\u200d\u2060\ufeff\u00ad]/g, ''],
  [/[\u2010-\u2013\u2212]/g, '-'],
  [/\u2014/g, '--'],
  [/\u2192/g, '->'],
];

/** Prompts of gdb and its front ends, a block's `>`, and a shell's `$` or `user@host:~$`. */
const PROMPT =
  /^(?:\((?:gdb|kgdb)\)|(?:gdb|pwndbg|gef|gdb-peda)\s?[>$\u27a4]|>|\$(?=\s|sudo\s+[a-z])|[\w.-]+@[\w.-]+:\S*[$#]|\[[\w.-]+@[^\]]*\][$#])\s*/;
const SUDO = /^sudo\s+/;
/** How articles get a redirection past `sudo`. */
const SHELL_WRAPPER = /^(?:ba)?sh\s+-c\s+(["'])(.*)\1$/;

/** Makes a line copied from an article into the command that its author typed. */
export function cleanPasted(text: string): string {
  // What is already inside plain quotes is the user's own text.
  let line = text.replace(/"(?:[^"\\]|\\.)*"|[^\0-\x7f]+/g, (part) =>
    part[0] === '"' ? part : TYPOGRAPHY.reduce((plain, [fancy, substitute]) => plain.replace(fancy, substitute), part),
  );
  line = line.trim();
  while (PROMPT.test(line)) line = line.replace(PROMPT, '');
  return line.replace(SUDO, '').replace(SHELL_WRAPPER, '$2');
}
