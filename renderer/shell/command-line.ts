/** Edits of the kernel's command line, for the machine dialog's check boxes. Words that they do not own stay as typed. */

const wordsOf = (cmdline: string): string[] => cmdline.split(/\s+/).filter(Boolean);
const isSlubDebug = (word: string): boolean => /^slub_debug(=|$)/.test(word);

export function hasWord(cmdline: string, word: string): boolean {
  return wordsOf(cmdline).includes(word);
}

export function withWord(cmdline: string, word: string, present: boolean): string {
  return [...wordsOf(cmdline).filter((other) => other !== word), ...(present ? [word] : [])].join(' ');
}

/** The flags of the first block of `slub_debug`, and the cache names and blocks that follow them. */
export function slubDebug(cmdline: string): { flags: string; rest: string } {
  const word = wordsOf(cmdline).findLast(isSlubDebug);
  if (!word) return { flags: '', rest: '' };
  const [, flags, rest] = /^slub_debug=?([^,;]*)(.*)$/.exec(word) ?? [];
  // Without flags, slub_debug means the usual four.
  return { flags: (flags || 'FZPU').toUpperCase().replace(/.*-/, ''), rest };
}

export function withDebugFlag(cmdline: string, flag: string, present: boolean): string {
  const { flags, rest } = slubDebug(cmdline);
  const wanted = flags.replaceAll(flag, '') + (present ? flag : '');
  const others = wordsOf(cmdline).filter((word) => !isSlubDebug(word));
  return [...others, ...(wanted || rest ? [`slub_debug=${wanted || '-'}${rest}`] : [])].join(' ');
}
