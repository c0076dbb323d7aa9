import type { CompileModule } from '../../core/kernel/modules/image';
import type { Params, RequestName } from '../../core/protocol';
import { isPlain } from './plain-commands';

let loaded: CompileModule | undefined;

export async function loadCompiler(): Promise<void> {
  if (loaded) return;
  loaded = (await import('../compiler/compile')).compileModule;
  // A pattern for grep such as (.*)*x then takes linear time, where it would have to be killed. No plain command has a
  // pattern, and any sooner the changed flag would make V8 refuse the code cache.
  (await import('node:v8')).setFlagsFromString('--enable-experimental-regexp-engine-on-excessive-backtracks');
}

export const compile: CompileModule = (file) => {
  if (!loaded) throw new Error('The module compiler is not loaded.');
  return loaded(file);
};

/**
 * Loading the compiler takes longer than booting, and a session cannot wait for an import in the middle of a command.
 * So it is loaded beforehand, for any request that might reach it.
 */
export function mayCompile(name: RequestName, params: unknown): boolean {
  if (name === 'console.execute') return !isPlain((params as Params<typeof name>).line);
  if (name === 'console.source') return !isPlain((params as Params<typeof name>).text);
  return name === 'module.load' || name === 'run.open' || name.startsWith('compare.');
}
