import { isBuiltin } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = resolve(dirname(fileURLToPath(import.meta.url)), '..');

/** From the bottom up. Code may import from its own layer and from those below it. */
const LAYERS = [
  ['core/machine', 'core/ctypes'],
  ['core/mm', 'core/kernel'],
  ['core/views'],
  ['core/debugger'],
  ['core/session'],
  ['core/grading', 'core/compare'],
  ['host'],
  ['electron'],
  ['renderer'],
];

/** Apart from types, all that the renderer may take from core: plain data and helpers that know no allocator rule. */
const SHARED_WITH_RENDERER = /^core\/(terminal\/|.*(protocol|config|models|limits)$)/;

const within = (path, folder) => path.startsWith(`${folder}/`);
const layerOf = (path) => LAYERS.findIndex((folders) => folders.some((folder) => within(path, folder)));
const fromRoot = (path) => relative(root, path).replaceAll('\\', '/');

function objection(file, specifier, typesOnly) {
  if (!specifier.startsWith('.')) {
    const sandboxed = within(file, 'core') || within(file, 'renderer');
    if (sandboxed && isBuiltin(specifier)) return 'core and the renderer run without Node.';
    if (specifier === 'electron' && layerOf(file) >= 0 && !within(file, 'electron')) {
      return 'Only electron/ may use Electron.';
    }
    return undefined;
  }
  const target = fromRoot(resolve(root, dirname(file), specifier));
  if (within(file, 'renderer')) {
    if (within(target, 'host') || within(target, 'electron')) return 'The renderer reaches the host by the protocol.';
    if (within(target, 'core') && !typesOnly && !specifier.endsWith('?raw') && !SHARED_WITH_RENDERER.test(target)) {
      return 'The renderer takes only types, the protocol, configuration and view models from core.';
    }
    return undefined;
  }
  const [from, to] = [layerOf(file), layerOf(target)];
  return from >= 0 && to > from ? `${target} is in a higher layer: imports point one way.` : undefined;
}

/** The ESLint rule that keeps the layers of docs/architecture.md apart. */
export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = fromRoot(context.filename);
    const check = (node) => {
      if (typeof node.source?.value !== 'string') return;
      const message = objection(file, node.source.value, (node.importKind ?? node.exportKind) === 'type');
      if (message) context.report({ node: node.source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
