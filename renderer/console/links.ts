import { useDocuments } from '../stores/documents';
import { useSelection } from '../stores/selection';

/** A kernel address, with or without `0x`, or a module's `file.ts:line`. */
const LINK = /\b(?:0x)?ffff[0-9a-f]{12}\b|([\p{L}\p{N}_.-]{1,100}\.ts):(\d+)/gu;

export interface Link {
  text: string;
  start: number;
  follow(): void;
}

/** What can be clicked in a line of the console or the log. */
export function linksIn(line: string): Link[] {
  return [...line.matchAll(LINK)].map(({ 0: text, 1: file, 2: number, index }) => ({
    text,
    start: index,
    follow: () => (file ? useDocuments().reveal(file, Number(number)) : useSelection().inspect(text)),
  }));
}
