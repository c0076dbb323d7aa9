import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

/**
 * Parsing and compiling the simulation takes longer than booting it. So the build keeps V8's bytecode for each chunk,
 * and a start by the same Node uses that. Any other Node, and Electron, compiles the text as usual.
 */

type ChunkBody = (exports: unknown, require: unknown, module: NodeJS.Module, file: string, folder: string) => void;

const chunkFolder = dirname(fileURLToPath(import.meta.url));
const cacheFolder = join(chunkFolder, 'code-cache', `${process.platform}-${process.arch}-${process.version}`);
const cacheFile = (chunk: string): string => join(cacheFolder, `${basename(chunk, '.cjs')}.bin`);

const scripts = new Map<string, Script>();

function cachedCode(chunk: string): Buffer | undefined {
  try {
    return readFileSync(cacheFile(chunk));
  } catch {
    return undefined;
  }
}

/** Makes this thread load the build's chunks through the cache. A chunk's name holds its hash, so none is stale. */
export function useCodeCache(): void {
  const { extensions } = createRequire(import.meta.url);
  extensions['.cjs'] = (module, file) => {
    if (dirname(file) !== chunkFolder) return extensions['.js'](module, file) as unknown;
    const text = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    const script = new Script(text, { filename: file, cachedData: cachedCode(file) });
    scripts.set(file, script);
    (script.runInThisContext() as ChunkBody)(module.exports, module.require.bind(module), module, file, chunkFolder);
  };
}

/** Saves the chunks that were loaded since the last call, with all of their functions that have run so far. */
export function saveCodeCache(): void {
  mkdirSync(cacheFolder, { recursive: true });
  for (const [chunk, script] of scripts) writeFileSync(cacheFile(chunk), script.createCachedData());
  scripts.clear();
}
