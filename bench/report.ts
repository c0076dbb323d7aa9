import type { ConsoleFigures, ScalePoint } from './console';
import { MIB } from './measure';
import type { PeerFigures } from './peer';
import type { WindowFigures } from './window';
import { CHURNS } from './workloads';

const round = (value: number): string => Math.round(value).toLocaleString('en');
const mebibytes = (bytes: number | undefined): string => (bytes ? `${round(bytes / MIB)} MiB` : 'not measured');

function table(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function verdict(isMet: boolean, isAimMet = false): string {
  return isAimMet ? 'aim met' : isMet ? 'met' : '**missed**';
}

/** A row for a time that has to be so many times shorter than the peer's. */
function against(
  work: string,
  unit: string,
  lab: number,
  peer: number | undefined,
  must: number,
  aim: number,
): string[] {
  const ratio = peer && peer / lab;
  const result = ratio ? `${ratio.toFixed(1)}x: ${verdict(ratio >= must, ratio >= aim)}` : 'no peer';
  return [work, `${round(lab)} ${unit}`, peer ? `${round(peer)} ${unit}` : '', `${must}x (${aim}x)`, result];
}

export function targetsTable(lab: ConsoleFigures, window: WindowFigures, peer: PeerFigures | undefined): string {
  const { reverseStepMs, peakBytes } = lab;
  const longest = window.longestTaskMs ? `${round(window.longestTaskMs)} ms` : 'under 50 ms';
  const memory = peakBytes && peer?.peakBytes ? verdict(peakBytes < peer.peakBytes) : 'no peer';
  return table(
    ['work', 'lab', 'Linux under QEMU', 'target (aim)', 'result'],
    [
      ...CHURNS.map(({ depth }, i) =>
        against(`a module's call, ${round(depth)} deep`, 'ns', lab.churn[i], peer?.churn[i], 3, 8),
      ),
      ...CHURNS.map(({ depth }, i) =>
        against(`the same a second time, ${round(depth)} deep`, 'ns', lab.churnAgain[i], peer?.churn[i], 3, 8),
      ),
      against('Run pressed to pictures updated', 'ms', window.runToPicturesMs, peer?.rebuildAndBootMs, 30, 100),
      against('first answer, whole process', 'ms', lab.firstAnswerMs, peer?.firstAnswerMs, 10, 20),
      [
        "that process's peak memory",
        mebibytes(peakBytes),
        peer ? mebibytes(peer.peakBytes) : '',
        'below the peer',
        memory,
      ],
      [
        'reverse step, a million operations in',
        `${round(reverseStepMs)} ms`,
        '',
        '500 ms (50 ms)',
        verdict(reverseStepMs <= 500, reverseStepMs <= 50),
      ],
      ['longest task, a million live objects', longest, '', '100 ms', verdict(window.longestTaskMs <= 100)],
    ],
  );
}

export function scalingTable(points: ScalePoint[]): string {
  return table(
    ['operations', 'CPUs', 'time', 'each', 'peak memory'],
    points.map(({ operations, cpus, ms, peakBytes }) => [
      round(operations),
      String(cpus),
      `${round(ms)} ms`,
      `${round((ms * 1e6) / operations)} ns`,
      mebibytes(peakBytes),
    ]),
  );
}
