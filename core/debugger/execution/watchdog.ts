import { Interrupted } from '../errors';

/** Whoever watches a session from another thread. */
export interface Supervisor {
  /** Whether the user has pressed Stop. */
  interrupted(): boolean;
  /** Hears when the running command's time will be up, in `Date.now()` time, and 0 once it has ended. */
  setDeadline(time: number): void;
  /** Called often during a long command. `target` is the step that a replay is making for. */
  progress(step: number, target?: number): void;
}

export interface CommandLimits {
  readonly seconds: number | undefined;
  readonly outputLength: number;
}

/** Why a command has to end. */
export type Verdict =
  | { readonly cause: 'interrupt' | 'flood'; readonly message: string; readonly seconds?: undefined }
  | { readonly cause: 'timeout'; readonly message: string; readonly seconds: number };

/** Ends a command on Stop, when its time is up, or when it has written too much. */
export class Watchdog {
  private startedAt = 0;
  private deadline = 0;
  private written = 0;

  constructor(
    private readonly limits: CommandLimits,
    private readonly supervisor?: Supervisor,
  ) {}

  beginCommand(): void {
    this.startedAt = Date.now();
    this.written = 0;
    this.deadline = 0;
    this.allow(1);
  }

  endCommand(): void {
    this.deadline = 0;
    this.written = 0;
    this.supervisor?.setDeadline(0);
  }

  /** Gives the running command a multiple of the usual time. */
  allow(multiple: number): void {
    if (this.limits.seconds === undefined) return;
    this.deadline = Math.max(this.deadline, this.startedAt + multiple * this.limits.seconds * 1000);
    this.supervisor?.setDeadline(this.deadline);
  }

  /** Counts output, and says whether it may still be shown. */
  admits(text: string): boolean {
    const within = this.written <= this.limits.outputLength;
    this.written += text.length;
    return within;
  }

  verdict(step: number, target?: number): Verdict | undefined {
    const { seconds, outputLength } = this.limits;
    this.supervisor?.progress(step, target);
    if (this.supervisor?.interrupted()) return { cause: 'interrupt', message: 'Quit' };
    if (this.written > outputLength) {
      return { cause: 'flood', message: `The command wrote more than ${outputLength / 2 ** 20} MiB, and was stopped.` };
    }
    if (seconds !== undefined && this.deadline > 0 && Date.now() > this.deadline) {
      return {
        cause: 'timeout',
        seconds,
        message: `soft lockup: the command ran for more than ${seconds} s, and was stopped.`,
      };
    }
    return undefined;
  }

  /** For loops outside the machine, which have nothing to unwind. */
  poll(step: number): void {
    const verdict = this.verdict(step);
    if (verdict) throw new Interrupted(verdict.message);
  }
}
