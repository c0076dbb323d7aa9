/** gdb's `max-completions`. */
const MAX_LISTED = 200;

export function commonPrefix(words: readonly string[]): string {
  return words.reduce((prefix, word) => {
    let length = 0;
    while (length < prefix.length && prefix[length] === word[length]) length++;
    return prefix.slice(0, length);
  });
}

/** Completions in columns, read downwards. */
export function listCandidates(candidates: readonly string[], columns: number): string {
  const shown = candidates.slice(0, MAX_LISTED);
  const width = Math.max(...shown.map((word) => word.length)) + 2;
  const rowCount = Math.ceil(shown.length / Math.max(1, Math.floor(columns / width)));
  const rows = Array.from({ length: rowCount }, () => '');
  shown.forEach((word, index) => (rows[index % rowCount] += word.padEnd(width)));
  if (candidates.length > shown.length) rows.push('*** List may be truncated, max-completions reached. ***');
  return rows.map((row) => `${row.trimEnd()}\n`).join('');
}
