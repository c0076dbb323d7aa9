import { type Decision, MAX_DECISIONS, NO_DECISION, type TracedFunction, decisions } from './trace-points';

/** How deep calls may nest before the kernel's stack overflows. The host's own stack holds several times this. */
export const MAX_DEPTH = 512;
/** How many of the latest notes can be read back. */
const TRAIL_LENGTH = 1024;
const NOTE_SIZE = 4;

/** A call was entered; a call is about to return; a decision was noted; a module's line is about to run. */
export type StepKind = 'enter' | 'return' | 'decision' | 'line';

export interface Note {
  readonly decision: Decision;
  readonly values: readonly [number, number, number];
}

/** One call in progress. Frames are reused, so copy what you keep. */
export class Frame {
  fn: TracedFunction = { name: '', prototype: undefined, purpose: undefined, source: undefined };
  /** A module function's current line. */
  line = 0;
  /** Kept only while the tracer is `detailed`. Kernel functions take numbers, strings and struct handles. */
  args: readonly unknown[] | undefined = undefined;
  /** The decisions noted in this call, kept along with `args`. */
  notes: Note[] | undefined = undefined;
  /** Whatever a module's compiled code leaves here to show its variables. */
  scope: unknown = undefined;
}

/**
 * Thrown by a listener to stop the machine between two steps. Nothing in the kernel catches it or cleans up after it,
 * so memory, frames, locks and the current CPU stay as they were at that step.
 */
export class Halt extends Error {}

export class StackOverflow extends Error {}

/** Numbers the steps of a run and keeps the call stack. Unheard, a step costs an addition and a comparison. */
export class Tracer {
  steps = 0;
  /** `listener` hears every step whose number is at least this. It moves the alarm on, to sleep again. */
  alarm = Infinity;
  listener: (kind: StepKind) => void = () => undefined;
  /** Called after each decision that is a race point, so that another CPU can run inside this operation. */
  interleave: (() => void) | null = null;
  /** Whether new frames keep their arguments and notes, and `returned` is kept. It changes no step's number. */
  detailed = false;
  returned: unknown = undefined;

  /** `frames[0]` is the outermost call and `frames[depth - 1]` the innermost. */
  readonly frames: Frame[] = Array.from({ length: MAX_DEPTH }, () => new Frame());
  depth = 0;
  readonly moduleFunctions: TracedFunction[] = [];

  /** How often each decision was noted, by its id. */
  readonly counts = new Float64Array(MAX_DECISIONS);
  /** The id and rank of the highest-ranking decision in the current operation. */
  pathId = 0;
  pathRank = 0;
  noteCount = 0;
  /** An allocator's shortcut leaves its notes off the trail, but can make the latest ones: those just before `skippedUntil`. */
  skippedNotes: () => Note[] = () => [];
  skippedUntil = 0;
  private readonly trail = new Float64Array(TRAIL_LENGTH * NOTE_SIZE);

  moduleFunction(name: string, module: string, file: string, line: number): TracedFunction {
    const source = { id: this.moduleFunctions.length, module, file, line };
    const fn = { name, prototype: undefined, purpose: undefined, source };
    this.moduleFunctions.push(fn);
    return fn;
  }

  enter(fn: TracedFunction, args?: readonly unknown[], scope?: unknown): void {
    if (this.depth === MAX_DEPTH) throw new StackOverflow();
    const frame = this.frames[this.depth++];
    frame.fn = fn;
    frame.line = 0;
    frame.args = args;
    frame.notes = undefined;
    frame.scope = scope;
    if (++this.steps >= this.alarm) this.listener('enter');
  }

  leave<Result>(result: Result): Result {
    if (this.detailed) this.returned = result;
    if (++this.steps >= this.alarm) this.listener('return');
    this.depth--;
    return result;
  }

  line(line: number): void {
    this.frames[this.depth - 1].line = line;
    if (++this.steps >= this.alarm) this.listener('line');
  }

  note(decision: Decision, a = 0, b = 0, c = 0): void {
    const trail = this.trail;
    const at = (this.noteCount++ & (TRAIL_LENGTH - 1)) * NOTE_SIZE;
    trail[at] = decision.id;
    trail[at + 1] = a;
    trail[at + 2] = b;
    trail[at + 3] = c;
    this.counts[decision.id]++;
    if (decision.rank > this.pathRank) {
      this.pathRank = decision.rank;
      this.pathId = decision.id;
    }
    if (this.detailed) this.keepNote();
    if (++this.steps >= this.alarm) this.listener('decision');
    if (this.interleave !== null && decision.race) this.interleave();
  }

  /** Whether the next few steps and calls can go by without anybody hearing or seeing them. */
  isUnobserved(steps: number): boolean {
    return (
      this.steps + steps < this.alarm && !this.detailed && this.interleave === null && this.depth + steps < MAX_DEPTH
    );
  }

  get lastNote(): Note {
    return this.notes(Math.max(0, this.noteCount - 1))[0] ?? { decision: NO_DECISION, values: [0, 0, 0] };
  }

  /** The notes from a value of `noteCount` on, as far as they are still remembered. */
  notes(from: number): Note[] {
    const skipped = from < this.skippedUntil ? this.skippedNotes().slice(from - this.skippedUntil) : [];
    const first = Math.max(from, this.skippedUntil, this.noteCount - TRAIL_LENGTH);
    const onTrail = Array.from({ length: this.noteCount - first }, (_, index): Note => {
      const at = ((first + index) % TRAIL_LENGTH) * NOTE_SIZE;
      const [id, a, b, c] = this.trail.subarray(at, at + NOTE_SIZE);
      return { decision: decisions[id], values: [a, b, c] };
    });
    return [...skipped, ...onTrail];
  }

  /** The innermost frame that runs a module's code, of those from `frames[outermost]` up. */
  moduleFrame(outermost = 0): Frame | undefined {
    for (let index = this.depth - 1; index >= outermost; index--) {
      if (this.frames[index].fn.source !== undefined) return this.frames[index];
    }
    return undefined;
  }

  private keepNote(): void {
    if (this.depth > 0) (this.frames[this.depth - 1].notes ??= []).push(this.lastNote);
  }
}
