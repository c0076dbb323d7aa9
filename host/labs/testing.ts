import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The files of a small lab such as a teacher might write. */
export const HOMEWORK = {
  'lab.json': '{ "format": 1, "title": "Homework", "file": "homework.ts", "machine": "--cpus 2 --nodes 1" }',
  'lesson.md': 'Read this.\n\n```gdb\n(gdb) p 6 * 7\n$1 = 42\n```\n',
  'tasks.md': '## Allocate {#allocate}\n\nReturn `size` bytes.\n\n### Hint\n\nUse kmalloc.\n',
  'starter.ts': 'export function make(size: number) {\n  return 0n;\n}\n',
  'solution.ts': `import { GFP_KERNEL, kmalloc } from 'linux';
export function make(size: number) {
  return kmalloc(size, GFP_KERNEL);
}`,
  'checks.ts': `import { boot } from 'lab';
export function allocate() {
  const machine = boot();
  const { operations } = machine.call('make', 40);
  machine.expect(operations[0]?.size === 40, 'an allocation of 40 bytes', 'there was none');
}`,
};

/** Writes that lab, with some files changed, as `id` in `folder`. */
export function writeLab(folder: string, id: string, changes: Record<string, string | Buffer> = {}): void {
  mkdirSync(join(folder, id), { recursive: true });
  for (const [name, text] of Object.entries({ ...HOMEWORK, ...changes })) writeFileSync(join(folder, id, name), text);
}
