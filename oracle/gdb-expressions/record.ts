// Asks the installed gdb the generated commands and writes answers.rec. Needs gcc and gdb 13.
// Usage: npx tsx oracle/gdb-expressions/record.ts [SEED [FILE]]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateCommands } from './generate';

/** The kernel's types that the commands name. */
const PROGRAM = `
typedef unsigned char u8; typedef unsigned int u32; typedef unsigned int gfp_t; typedef unsigned long size_t;
enum slab_state { DOWN, PARTIAL, PARTIAL_NODE, UP, FULL };
enum zone_type { ZONE_DMA, ZONE_DMA32, ZONE_NORMAL, ZONE_MOVABLE, __MAX_NR_ZONES };
struct list_head { struct list_head *next, *prev; };
_Bool flag;
int main(void) { return 0; }
`;

const [seed = '1', file = fileURLToPath(new URL('answers.rec', import.meta.url))] = process.argv.slice(2);
const commands = generateCommands(Number(seed));
const folder = mkdtempSync(join(tmpdir(), 'gdb-expressions-'));
try {
  const gccFlags = ['-g', '-fno-eliminate-unused-debug-types', '-xc', '-', '-o', 'program'];
  execFileSync('gcc', gccFlags, { cwd: folder, input: PROGRAM });
  const lines = ['set width 0', 'set print symbol off', ...commands.flatMap((command) => ['echo \\001', command])];
  const gdbFlags = ['-nx', '-batch', ...[...lines, 'echo \\001'].flatMap((line) => ['-ex', line]), 'program'];
  const output = execFileSync('sh', ['-c', 'exec gdb "$@" 2>&1', 'gdb', ...gdbFlags], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  const answers = output.split('\x01').slice(1);
  const quoted = (text: string): string => text.replace(/\n$/, '').replace(/^/gm, '  | ');
  const header = `# gdb 13 on generated expressions, seed ${seed}.\nboot slub cpus=1 nodes=1\n(gdb) set print symbol off\n`;
  writeFileSync(file, header + commands.map((command, i) => `(gdb) ${command}\n${quoted(answers[i])}\n`).join(''));
} finally {
  rmSync(folder, { recursive: true });
}
