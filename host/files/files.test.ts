import {
  chmodSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { FolderAccess } from './file-access';
import { StateStore } from './state-store';
import { writeAtomically } from './write-atomically';

let home: string;
const at = (...parts: string[]) => join(home, ...parts);

beforeEach(() => void (home = realpathSync(mkdtempSync(join(tmpdir(), 'slub-lab-')))));
afterEach(() => rmSync(home, { recursive: true }));

describe('writeAtomically', () => {
  test('replaces the file behind a link, keeps its permissions and leaves nothing else', async () => {
    writeFileSync(at('real.ts'), 'old');
    chmodSync(at('real.ts'), 0o640);
    symlinkSync(at('real.ts'), at('link.ts'));
    const before = statSync(at('real.ts'));
    await writeAtomically(at('link.ts'), 'new');
    expect(readFileSync(at('real.ts'), 'utf8')).toBe('new');
    expect(statSync(at('real.ts')).mode).toBe(before.mode);
    expect(statSync(at('real.ts')).ino).not.toBe(before.ino);
    expect(lstatSync(at('link.ts')).isSymbolicLink()).toBe(true);
    expect(readdirSync(home).sort()).toEqual(['link.ts', 'real.ts']);
  });

  test('cleans up after a failure', async () => {
    mkdirSync(at('taken.ts'));
    await expect(writeAtomically(at('taken.ts'), 'text')).rejects.toThrow();
    expect(readdirSync(home)).toEqual(['taken.ts']);
  });
});

describe('StateStore', () => {
  test('keeps the newest value of any key, and forgets on null', async () => {
    const store = new StateStore(at('state'));
    const keys = ['a/b', 'a:b', '../up', '__proto__', 'größe'.repeat(100)];
    for (let round = 0; round <= 50; round++) for (const key of [...keys, 'gone']) void store.write(key, round);
    await store.write('gone', null);
    const { values, warnings } = await new StateStore(at('state')).read();
    expect(new Map(Object.entries(values))).toEqual(new Map(keys.map((key) => [key, 50])));
    expect(warnings).toEqual([]);
    expect(readdirSync(home)).toEqual(['state']);
  });

  test.each([
    ['{"version":1,"key":"a","val', 'is damaged'],
    ['null', 'is damaged'],
    ['{"version":2,"key":"a","value":1}', 'a newer SLUB Lab'],
  ])('%s is reported and kept, and costs no other value', async (text, cause) => {
    const store = new StateStore(home);
    await store.write('a', 1);
    writeFileSync(at(readdirSync(home)[0]), text);
    await store.write('b', 2);
    expect(await store.read()).toEqual({ values: { b: 2 }, warnings: [expect.stringContaining(cause)] });
    await store.write('a', 3);
    expect(await store.read()).toEqual({ values: { a: 3, b: 2 }, warnings: [] });
    expect(readdirSync(home).map((name) => readFileSync(at(name), 'utf8'))).toContain(text);
  });

  test('a write that fails says so, and later ones still work', async () => {
    writeFileSync(at('state'), '');
    const store = new StateStore(at('state'));
    await expect(store.write('a', 1)).rejects.toThrow();
    rmSync(at('state'));
    await store.write('a', 2);
    expect((await store.read()).values).toEqual({ a: 2 });
  });
});

describe('FolderAccess', () => {
  let files: FolderAccess;
  beforeEach(() => {
    for (const folder of ['work/sub', 'work-other']) mkdirSync(at(folder), { recursive: true });
    for (const file of ['work/a.ts', 'work/notes.txt', 'work/.hidden.ts', 'work-other/b.ts'])
      writeFileSync(at(file), '');
    files = new FolderAccess(at('work'));
  });

  test('permits modules and runs in the folder, existing or not', () => {
    expect(files.permit('a.ts')).toBe(at('work/a.ts'));
    expect(files.permit(at('work/sub/..new.slubrun'))).toBe(at('work/sub/..new.slubrun'));
    expect(() => files.permit('notes.txt')).toThrow('neither');
  });

  test('refuses every way out', async () => {
    symlinkSync(at('work-other'), at('work/door'));
    symlinkSync(at('work-other/b.ts'), at('work/link.ts'));
    symlinkSync(at('work-other/missing.ts'), at('work/dangling.ts'));
    for (const path of ['../work-other/b.ts', at('work-other/b.ts'), 'sub/../../c.ts', 'door/new.ts', 'link.ts']) {
      expect(() => files.permit(path), path).toThrow('outside the folder');
    }
    expect(() => files.permit('dangling.ts')).toThrow();
    await expect(files.list('..')).rejects.toThrow('outside the folder');
    await expect(files.list('door')).rejects.toThrow('outside the folder');
  });

  test('lists folders first, and no parent at the top', async () => {
    const top = await files.list('');
    expect(top.entries.map(({ name }) => name)).toEqual(['sub', 'a.ts']);
    expect(top.parent).toBeUndefined();
    expect((await files.list('sub')).parent).toBe(at('work'));
  });
});
