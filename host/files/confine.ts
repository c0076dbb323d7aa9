import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

function isPresent(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Where a path really leads once links are followed. Its last parts need not exist yet. */
export function realPath(path: string): string {
  if (isPresent(path) || dirname(path) === path) return realpathSync(path);
  return join(realPath(dirname(path)), basename(path));
}

/** The real path of a file in `folder`. Throws if `..`, an absolute path or a link leads out of it. */
export function confine(folder: string, path: string): string {
  const top = realPath(resolve(folder));
  const target = realPath(resolve(top, path));
  const way = relative(top, target);
  if (way.split(sep)[0] === '..' || isAbsolute(way)) throw new Error(`${path} is outside the folder ${top}.`);
  return target;
}
