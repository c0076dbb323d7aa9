import type { Tracer } from './tracer';

export const HZ = 250;
const NS_PER_JIFFY = 1e9 / HZ;
/** Only there to order the log's lines. The lab measures no timings. */
const NS_PER_STEP = 100;

interface Timer {
  due: number;
  fire: () => void;
}

/** Simulated time. It creeps on with each step, and timers fire only while somebody sleeps. */
export class Clock {
  private slept = 0;
  private readonly timers: Timer[] = [];

  constructor(private readonly trace: Tracer) {}

  /** Nanoseconds since power-on. */
  get now(): number {
    return this.slept + this.trace.steps * NS_PER_STEP;
  }

  get jiffies(): number {
    return Math.floor(this.now / NS_PER_JIFFY);
  }

  after(jiffies: number, fire: () => void): void {
    const due = (this.jiffies + jiffies) * NS_PER_JIFFY;
    this.timers.splice(this.timers.findLastIndex((timer) => timer.due <= due) + 1, 0, { due, fire });
  }

  sleepJiffies(jiffies: number): void {
    this.sleep((jiffies * 1000) / HZ);
  }

  sleep(milliseconds: number): void {
    const end = this.now + milliseconds * 1e6;
    while (this.timers.length && this.timers[0].due <= end) {
      const [timer] = this.timers.splice(0, 1);
      this.slept += Math.max(0, timer.due - this.now);
      timer.fire();
    }
    this.slept += Math.max(0, end - this.now);
  }
}
