import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { buildFolder, packageRoot } from '../files/locations';

const folder = mkdtempSync(join(tmpdir(), 'slub-lab-'));
afterAll(() => rmSync(folder, { recursive: true }));

const main = join(folder, basename(buildFolder), 'main');
cpSync(join(buildFolder, 'main'), main, { recursive: true });

const verdicts = join(folder, 'verdicts');
const spy = join(folder, 'spy.cjs');
writeFileSync(
  spy,
  `const vm = require('vm');
   vm.Script = class extends vm.Script {
     constructor(text, options) {
       super(text, options);
       const verdict = options.cachedData && (this.cachedDataRejected ? 'refused ' : 'used ');
       if (verdict) require('fs').appendFileSync(${JSON.stringify(verdicts)}, verdict + options.filename + '\\n');
     }
   };`,
);

/** Loads a module, which takes the command line, the worker and the compiler. */
function run() {
  writeFileSync(verdicts, '');
  const { stdout } = spawnSync(
    process.execPath,
    [join(main, 'cli.cjs'), 'console', '--batch', join(packageRoot, 'samples/first-cache.ts'), '-ex', 'p cache->size'],
    { encoding: 'utf8', env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(spy)}` } },
  );
  expect(stdout).toContain('$1 = 4096');
  return readFileSync(verdicts, 'utf8');
}

test('the simulation and the compiler start from the cache, and without it if it is damaged or gone', () => {
  const fresh = run();
  expect(fresh).toMatch(/^used .*session-/m);
  expect(fresh).toMatch(/^used .*compile-/m);
  expect(fresh).not.toContain('refused');

  const cache = join(main, 'code-cache');
  for (const file of readdirSync(cache, { recursive: true })) {
    if (file.endsWith('.bin')) truncateSync(join(cache, file), 100);
  }
  expect(run()).not.toMatch(/^used/m);

  rmSync(cache, { recursive: true });
  expect(run()).toBe('');
});
