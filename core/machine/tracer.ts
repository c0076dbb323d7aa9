import { type Decision, MAX_DECISIONS, NO_DECISION, type TracedFunction, decisions } from './trace-points';

/** How deep calls may nest before the kernel's stack overflows. The host's own stack holds several times this. */
export const MAX_DEPTH = 512;
/** How many of the latest notes can be read back. */
const TRAIL_LENGTH = 1024;
const NOTE_SIZE = 4;
/** The countdown stays within this, where the engine keeps it in an integer register. */
const MAX_COUNTDOWN = 2 ** 28;
const withinCountdown = (steps: number): number => Math.max(0, Math.min(steps, MAX_COUNTDOWN)) | 0;

/** A call was entered; a call is about to return; a decision was noted; a module's line is about to run. */
export type StepKind = 'enter' | 'return' | 'decision' | 'line';

export interface Note {
  readonly decision: Decision;
  readonly values: readonly [number, number, number];
}

/** A way through the allocator that a shortcut takes without making its notes. */
export interface SkippedPath {
  /** Its index in `Tracer.skippedPaths`. */
  readonly index: number;
  readonly decisions: readonly Decision[];
  uses: number;
  /** The notes that its latest use would have made. */
  notes(): Note[];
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

/** Numbers the steps of a run and keeps the call stack. Unheard, a step costs a subtraction and a comparison. */
export class Tracer {
  /** Hears the steps that `setAlarm` asks for. It moves the alarm on, to sleep again. */
  listener: (kind: StepKind) => void = () => undefined;
  /** Called after each decision that is a race point, so that another CPU can run inside this operation. */
  interleave: (() => void) | null = null;
  /** Whether new frames keep their arguments and notes, and `returned` is kept. It changes no step's number. */
  detailed = false;
  returned: unknown = undefined;

  /** `frames[0]` is the outermost call and `frames[depth - 1]` the innermost. */
  readonly frames: Frame[] = Array.from({ length: MAX_DEPTH }, () => new Frame());
  /** Only the tracer changes it: see `unwindTo` and `resume`. */
  depth = 0;
  /** `frames[depth - 1]`. With no call in progress, it is the frame of a nameless function. */
  innermost = new Frame();
  /** Goes up whenever the call stack or the running task changes, or the listener may have run. */
  epoch = 0;
  readonly moduleFunctions: TracedFunction[] = [];

  /** The id and rank of the highest-ranking decision in the current operation. */
  pathId = 0;
  pathRank = 0;
  readonly skippedPaths: SkippedPath[] = [];
  /** How many notes have been put on the trail: in all, of each decision, and before the latest operation. */
  private noted = 0;
  private readonly counts = new Float64Array(MAX_DECISIONS);
  private operationStart = 0;
  /** The index of the path that the latest operation skipped, or -1. */
  private skipped = -1;
  private readonly trail = new Float64Array(TRAIL_LENGTH * NOTE_SIZE);
  private readonly noFrame = this.innermost;

  /** Steps are counted down, to the alarm or to some step before it. */
  private countdown = MAX_COUNTDOWN;
  private countdownEnd = MAX_COUNTDOWN;
  /** How far past the countdown's end the alarm is, at least. */
  private slack = 0;
  private alarm = Infinity;
  private checkIn = Infinity;

  get steps(): number {
    return this.countdownEnd - this.countdown;
  }

  /** `listener` is to hear every step from `alarm` on, and those from `checkIn` on that no shortcut takes. */
  setAlarm(alarm: number, checkIn: number = Infinity): void {
    const { steps } = this;
    this.epoch++;
    this.alarm = alarm;
    this.checkIn = checkIn;
    this.countdown = withinCountdown(Math.min(alarm, checkIn) - steps);
    this.countdownEnd = steps + this.countdown;
    this.slack = withinCountdown(alarm - this.countdownEnd);
  }

  /** Takes steps that nobody hears. */
  skip(steps: number): void {
    this.countdown -= steps;
  }

  moduleFunction(name: string, module: string, file: string, line: number): TracedFunction {
    const source = { id: this.moduleFunctions.length, module, file, line };
    const fn = { name, prototype: undefined, purpose: undefined, source };
    this.moduleFunctions.push(fn);
    return fn;
  }

  enter(fn: TracedFunction, args?: readonly unknown[], scope?: unknown): void {
    if (this.depth === MAX_DEPTH) throw new StackOverflow();
    const frame = (this.innermost = this.frames[this.depth++]);
    this.epoch++;
    frame.fn = fn;
    frame.line = 0;
    frame.args = args;
    frame.notes = undefined;
    frame.scope = scope;
    if (--this.countdown <= 0) this.ring('enter');
  }

  leave<Result>(result: Result): Result {
    if (this.detailed) this.returned = result;
    if (--this.countdown <= 0) this.ring('return');
    this.unwindTo(this.depth - 1);
    return result;
  }

  /** Drops the innermost calls, without a step. */
  unwindTo(depth: number): void {
    this.epoch++;
    this.depth = depth;
    this.innermost = depth > 0 ? this.frames[depth - 1] : this.noFrame;
  }

  /** Puts copies of a suspended thread's frames back on the stack, without a step. */
  resume(frames: readonly Frame[]): void {
    if (this.depth + frames.length > MAX_DEPTH) throw new StackOverflow();
    this.epoch++;
    for (const frame of frames) this.innermost = Object.assign(this.frames[this.depth++], frame);
  }

  line(line: number): void {
    this.innermost.line = line;
    if (--this.countdown <= 0) this.ring('line');
  }

  note(decision: Decision, a = 0, b = 0, c = 0): void {
    const trail = this.trail;
    const at = (this.noted++ & (TRAIL_LENGTH - 1)) * NOTE_SIZE;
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
    if (--this.countdown <= 0) this.ring('decision');
    if (this.interleave !== null && decision.race) this.interleave();
  }

  /** Whether this many steps can go by before the alarm. */
  hasTimeFor(steps: number): boolean {
    return steps < this.countdown + this.slack;
  }

  /** Whether calls this deep can be left out without anybody seeing or racing them. It holds until `epoch` changes. */
  mayOmitCalls(depth: number): boolean {
    return !this.detailed && this.interleave === null && this.depth + depth < MAX_DEPTH;
  }

  beginOperation(): void {
    this.pathId = this.pathRank = 0;
    this.operationStart = this.noted;
    this.skipped = -1;
  }

  /** A whole operation went this way. */
  skipOperation(path: SkippedPath): void {
    path.uses++;
    this.operationStart = this.noted;
    this.skipped = path.index;
  }

  /** How many decisions there have been, skipped ones included. */
  get noteCount(): number {
    return this.skippedPaths.reduce((sum, path) => sum + path.uses * path.decisions.length, this.noted);
  }

  /** The same for each decision, by its id. */
  decisionCounts(): Float64Array {
    const counts = this.counts.slice();
    for (const path of this.skippedPaths) for (const { id } of path.decisions) counts[id] += path.uses;
    return counts;
  }

  get lastNote(): Note {
    return this.noted > 0 ? this.noteAt(this.noted - 1) : { decision: NO_DECISION, values: [0, 0, 0] };
  }

  /** The notes since the latest operation began, as far as they are still remembered. */
  operationNotes(): Note[] {
    const first = Math.max(this.operationStart, this.noted - TRAIL_LENGTH);
    const onTrail = Array.from({ length: this.noted - first }, (_, index) => this.noteAt(first + index));
    return [...(this.skippedPaths[this.skipped]?.notes() ?? []), ...onTrail];
  }

  /** The innermost frame that runs a module's code, of those from `frames[outermost]` up. */
  moduleFrame(outermost = 0): Frame | undefined {
    for (let index = this.depth - 1; index >= outermost; index--) {
      if (this.frames[index].fn.source !== undefined) return this.frames[index];
    }
    return undefined;
  }

  private noteAt(index: number): Note {
    const at = (index % TRAIL_LENGTH) * NOTE_SIZE;
    const [id, a, b, c] = this.trail.subarray(at, at + NOTE_SIZE);
    return { decision: decisions[id], values: [a, b, c] };
  }

  private ring(kind: StepKind): void {
    this.setAlarm(this.alarm, this.checkIn);
    if (this.countdown === 0) this.listener(kind);
  }

  private keepNote(): void {
    if (this.depth > 0) (this.innermost.notes ??= []).push(this.lastNote);
  }
}
