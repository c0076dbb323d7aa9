import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SourceFile } from '../../core/protocol';
import type { UserFiles } from '../../core/session/options';
import { confine } from '../files/confine';
import { FileError } from '../text/decode';
import { readTextFile } from '../text/read-file';
import type { WorkerSettings } from './messages';

/** The editor's tabs, and behind them the user's folder. */
export class TabsAndFolder implements UserFiles {
  tabs: readonly SourceFile[] = [];

  constructor(private readonly settings: Pick<WorkerSettings, 'folder' | 'confined'>) {}

  read(path: string): string {
    const tab = this.tabs.find(({ name }) => name === path.replace(/^\.\//, ''));
    return tab?.text ?? readTextFile(this.locate(path), { name: path });
  }

  list(prefix: string): string[] {
    const paths = [
      ...this.tabs.map(({ name }) => name),
      ...this.listFolder(prefix.slice(0, prefix.lastIndexOf('/') + 1)),
    ];
    return [...new Set(paths)].filter((path) => path.startsWith(prefix));
  }

  private listFolder(path: string): string[] {
    try {
      const entries = readdirSync(this.locate(path), { withFileTypes: true });
      return entries.map((entry) => `${path}${entry.name}${entry.isDirectory() ? '/' : ''}`);
    } catch {
      // A half-typed path that leads nowhere has no completions.
      return [];
    }
  }

  private locate(path: string): string {
    const { folder, confined } = this.settings;
    if (folder === undefined) throw new FileError(`${path}: No such file or directory.`);
    return confined ? confine(folder, path) : resolve(folder, path);
  }
}
