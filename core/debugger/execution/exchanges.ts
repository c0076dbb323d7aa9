import type { Kernel } from '../../kernel/kernel';

/** A compare-and-exchange of SLUB's. It has no frame of its own, so a breakpoint on it stops at its decisions. */
export interface Exchange {
  /** A function that has it, which gives the breakpoint an address and a condition its arguments. */
  readonly within: string;
  readonly decisions: readonly string[];
}

const ON_SLAB: Exchange = { within: '__slab_free', decisions: ['slub.slab.exchange'] };

export const EXCHANGES: ReadonlyMap<string, Exchange> = new Map([
  ['this_cpu_cmpxchg_double', { within: 'slab_alloc_node', decisions: ['slub.alloc.read_tid', 'slub.free.read_tid'] }],
  ['note_cmpxchg_failure', { within: 'slab_alloc_node', decisions: ['slub.alloc.retry', 'slub.free.retry'] }],
  ['cmpxchg_double_slab', ON_SLAB],
  ['__cmpxchg_double_slab', ON_SLAB],
]);

export function exchangeNamed(k: Kernel, name: string): Exchange | undefined {
  return k.config.allocator === 'slub' ? EXCHANGES.get(name) : undefined;
}
