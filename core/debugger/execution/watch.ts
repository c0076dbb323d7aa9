import type { Kernel } from '../../kernel/kernel';
import type { Address } from '../../machine/address';
import type { Frame } from '../../machine/tracer';
import { CommandError } from '../errors';
import type { Value } from '../value';
import type { Dependencies, KernelTarget } from './kernel-target';

export interface Change {
  /** Undefined where the expression could not be evaluated. */
  readonly before: Value | undefined;
  readonly after: Value | undefined;
}

/** The call whose variables an expression uses: its index in the tracer's stack, and its function. */
export interface Scope {
  readonly index: number;
  readonly function: string;
}

const same = (a: Value | undefined, b: Value | undefined): boolean => (a && b ? a.equals(b) : a === b);

function orUnreadable(read: () => Value | undefined): Value | undefined {
  try {
    return read()?.fetched();
  } catch (error) {
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}

/** An expression under watch. It is evaluated again only when something that it read has changed. */
export class Watch {
  private value: Value | undefined;
  private ranges: { address: Address; length: number; bytes: Uint8Array | undefined }[] = [];
  private variables = new Map<string, Value | undefined>();

  constructor(
    private readonly expression: () => Value,
    private readonly scope: Scope | undefined,
    private readonly target: KernelTarget,
    private readonly machine: { readonly kernel: Kernel },
  ) {
    this.refresh();
  }

  get isConstant(): boolean {
    return this.ranges.length === 0 && this.variables.size === 0;
  }

  /** False once the last look found that the expression's local variables have gone. */
  get inScope(): boolean {
    return !this.scope || (this.frame() !== undefined && this.value !== undefined);
  }

  /** Takes the current value as the one to compare with. */
  refresh(): void {
    const { mem } = this.machine.kernel;
    const names = new Set<string>();
    this.ranges = [];
    this.value = this.within(this.expression, {
      variable: (name) => names.add(name),
      memory: (address, length) => {
        const mapped = mem.isMapped(address) && mem.isMapped(address + length - 1);
        this.ranges.push({ address, length, bytes: mapped ? mem.read(address, length) : undefined });
      },
    });
    this.variables = new Map([...names].map((name) => [name, this.variable(name)]));
  }

  /** How the value has changed since the last look, if it has. */
  check(): Change | undefined {
    if (!this.mayHaveChanged()) return undefined;
    const before = this.value;
    this.refresh();
    return same(before, this.value) ? undefined : { before, after: this.value };
  }

  private mayHaveChanged(): boolean {
    const { mem } = this.machine.kernel;
    for (const { address, length, bytes } of this.ranges) {
      if ((mem.isMapped(address) && mem.isMapped(address + length - 1)) !== (bytes !== undefined)) return true;
      for (let offset = 0; bytes && offset < length; offset++)
        if (mem.u8(address + offset) !== bytes[offset]) return true;
    }
    for (const [name, value] of this.variables) if (!same(value, this.variable(name))) return true;
    return false;
  }

  private variable(name: string): Value | undefined {
    return this.within(() => this.target.variable(name));
  }

  private frame(): Frame | undefined {
    const { frames, depth } = this.machine.kernel.trace;
    const { scope } = this;
    return scope && scope.index < depth && frames[scope.index].fn.name === scope.function
      ? frames[scope.index]
      : undefined;
  }

  private within(read: () => Value | undefined, dependencies?: Dependencies): Value | undefined {
    this.target.watching = { frame: this.frame(), dependencies };
    try {
      return orUnreadable(read);
    } finally {
      this.target.watching = undefined;
    }
  }
}
