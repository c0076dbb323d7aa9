/** Lines up columns. `alignment` has an `l` or an `r` for each. */
export function table(rows: readonly (readonly (string | number)[])[], alignment: string): string {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, String(row[column] ?? '').length), 0),
  );
  const pad = (cell: string | number, column: number): string =>
    alignment[column] === 'r' ? String(cell).padStart(widths[column]) : String(cell).padEnd(widths[column]);
  return rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
