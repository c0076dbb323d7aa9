import type { CompileModule } from '../../core/kernel/modules/image';
import type { Params, RequestName } from '../../core/protocol';
import { isPlain } from './plain-commands';

let loaded: CompileModule | undefined;

export async function loadCompiler(): Promise<void> {
  if (loaded) return;
  const [{ compileModule }, { setEngineFlags }] = await Promise.all([
    import('../compiler/compile'),
    import('./engine-flags'),
  ]);
  loaded = compileModule;
  setEngineFlags();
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
