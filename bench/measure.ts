import { readFileSync, readdirSync } from 'node:fs';

export const MIB = 2 ** 20;

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Takes the samples one after another. */
export async function samples<Sample>(
  count: number,
  take: (index: number) => Sample | Promise<Sample>,
): Promise<Sample[]> {
  const taken: Sample[] = [];
  for (let index = 0; index < count; index++) taken.push(await take(index));
  return taken;
}

/** A file of /proc; empty if its process has gone, or if this is not Linux. */
function procText(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

function descendants(pid: string): string[] {
  const childrenOf = (task: string): string => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8');
  const children = procText(() => readdirSync(`/proc/${pid}/task`).map(childrenOf).join(' ')).match(/\d+/g) ?? [];
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/**
 * The peak resident bytes of the processes that `work` starts and whose name matches, added up. It polls Linux's
 * high-water mark of each, and is undefined on other systems.
 */
export async function peakMemory(name: RegExp, work: () => Promise<unknown>): Promise<number | undefined> {
  const others = new Set(descendants(String(process.pid)));
  const peaks = new Map<string, number>();
  const poll = setInterval(() => {
    for (const pid of descendants(String(process.pid))) {
      const status = procText(() => readFileSync(`/proc/${pid}/status`, 'utf8'));
      const [, command = '', kilobytes] = /^Name:\s*(.*)[^]*^VmHWM:\s*(\d+)/m.exec(status) ?? [];
      if (!others.has(pid) && name.test(command)) peaks.set(pid, Number(kilobytes) * 1024);
    }
  }, 2);
  await work().finally(() => clearInterval(poll));
  return peaks.size ? [...peaks.values()].reduce((sum, peak) => sum + peak) : undefined;
}
