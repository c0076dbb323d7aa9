import type { IBufferCellPosition, ILinkProvider, Terminal } from '@xterm/xterm';
import { linksIn } from './links';

/** A link is looked for this many rows either side of the pointer, in a line that wraps. */
const WRAPPED_ROWS = 3;

/** The text around a row, with the cell of each of its characters. Rows and cells count from 1, as xterm's links do. */
function lineAround(xterm: Terminal, row: number): { text: string; cells: IBufferCellPosition[] } {
  const buffer = xterm.buffer.active;
  let [first, last] = [row, row];
  while (first > row - WRAPPED_ROWS && buffer.getLine(first - 1)?.isWrapped) first--;
  while (last < row + WRAPPED_ROWS && buffer.getLine(last)?.isWrapped) last++;

  let text = '';
  const cells: IBufferCellPosition[] = [];
  for (let y = first; y <= last; y++) {
    for (let x = 1; x <= xterm.cols; x++) {
      const cell = buffer.getLine(y - 1)?.getCell(x - 1);
      if (!cell?.getWidth()) continue;
      text += cell.getChars() || ' ';
      while (cells.length < text.length) cells.push({ x, y });
    }
  }
  return { text, cells };
}

export function terminalLinks(xterm: Terminal): ILinkProvider {
  return {
    provideLinks(row, give) {
      const line = lineAround(xterm, row);
      const links = linksIn(line.text).map(({ text, start, follow }) => ({
        text,
        range: { start: line.cells[start], end: line.cells[start + text.length - 1] },
        activate: follow,
      }));
      give(links);
    },
  };
}
