import { type Address, hex } from '../machine/address';
import type { Context, Cpus } from '../machine/cpus';
import type { Memory } from '../machine/memory';
import type { Tracer } from '../machine/tracer';
import { SoftLockup } from './bugs';

export interface HeldLock {
  readonly lock: Address;
  readonly context: Context;
  /** The function that took it. */
  readonly taker: string;
}

/** A CPU wants a lock that is held, and nothing that can run will release it. */
export class LockSpin extends SoftLockup {
  constructor(
    readonly lock: Address,
    readonly lockName: string,
    readonly holder: HeldLock | undefined,
    cpu: number,
  ) {
    const who = holder
      ? `CPU ${holder.context.cpu} took in ${holder.taker} and still holds`
      : 'nobody took: its memory is damaged or was never initialised';
    super(`CPU ${cpu} spins on ${lockName} at ${hex(lock)}, which ${who}`);
  }
}

/** Spinlocks. The lock word is in simulated memory. A real one does not say who holds it, so that is kept here. */
export class Locks {
  readonly held: HeldLock[] = [];
  acquisitions = 0;

  constructor(
    private readonly mem: Memory,
    private readonly cpus: Cpus,
    private readonly trace: Tracer,
  ) {}

  spin_lock(lock: Address, name: string): void {
    const context = this.cpus.current;
    if (this.mem.i32(lock) !== 0) {
      const holder = this.held.findLast((held) => held.lock === lock);
      throw new LockSpin(lock, name, holder, context.cpu);
    }
    this.mem.setU32(lock, 1);
    this.held.push({ lock, context, taker: this.trace.frames[this.trace.depth - 1]?.fn.name ?? 'the console' });
    this.acquisitions++;
    context.preemptCount++;
  }

  spin_unlock(lock: Address): void {
    this.mem.setU8(lock, 0);
    let index = this.held.length - 1;
    while (index >= 0 && this.held[index].lock !== lock) index--;
    if (index < 0) return;
    this.held[index].context.preemptCount--;
    if (index === this.held.length - 1) this.held.pop();
    else this.held.splice(index, 1);
  }

  spin_lock_irqsave(lock: Address, name: string): void {
    this.spin_lock(lock, name);
    this.local_irq_save();
  }

  spin_unlock_irqrestore(lock: Address): void {
    this.spin_unlock(lock);
    this.local_irq_restore();
  }

  local_irq_save(): void {
    this.cpus.current.irqsOff++;
  }

  local_irq_restore(): void {
    if (this.cpus.current.irqsOff > 0) this.cpus.current.irqsOff--;
  }
}
