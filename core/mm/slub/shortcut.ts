import { OP } from '../../kernel/history';
import type { Kernel } from '../../kernel/kernel';
import { DIRECT_MAP, VMEMMAP, fromHalves, highHalf } from '../../machine/address';
import type { Context } from '../../machine/cpus';
import type { Decision } from '../../machine/trace-points';
import type { Shortcut } from '../allocator';
import { __GFP_ZERO } from '../gfp';
import { SLAB_DEBUG_FLAGS } from '../slab-flags';
import { ALLOC, FREE, MOVE } from './decisions';
import type { Slub } from './state';
import { STAT } from './structs';

/**
 * Not part of SLUB: skip this file to learn the allocator. It runs the three commonest paths of `alloc.ts`, `free.ts`
 * and `free-slow.ts` on 32-bit halves of words, several times faster, and leaves all that is unusual to them.
 * `shortcut.test.ts` holds it to their results, byte for byte and step for step.
 */

const DIRECT_MAP_HIGH = highHalf(DIRECT_MAP);
const VMEMMAP_HIGH = highHalf(VMEMMAP);
const HALF = 2 ** 32;
/** The steps of each path, without its last: the return from the API function, which follows the history's record. */
const FAST_STEPS = 5;
const SLOW_FREE_STEPS = 8;
const INUSE_MASK = 0xffff;

const wide = new BigUint64Array(2);
const halves = new Int32Array(wide.buffer);

/** A word that is known to be exact, which `fromHalves` would have to test. */
const join = (low: number, high: number): number => high * HALF + (low >>> 0);
const pfnOf = (low: number, high: number): number =>
  (high - DIRECT_MAP_HIGH) >>> 6 ? -1 : ((high - DIRECT_MAP_HIGH) << 20) | (low >>> 12);
/** NULL or a pointer into the direct map. */
const isPlain = (high: number): boolean => high === 0 || (high - DIRECT_MAP_HIGH) >>> 6 === 0;

/** Where the members are, in 32-bit words from the start of their structs. */
function wordOffsets({
  k,
  version,
}: Slub): Record<
  'flags' | 'object_size' | 'offset' | 'tid' | 'slab' | 'stat' | 'head' | 'freelist' | 'counters',
  number
> {
  const of = (tag: string, member: string): number => k.types.offsetOf(tag, member) >> 2;
  return {
    flags: of('kmem_cache', 'flags'),
    object_size: of('kmem_cache', 'object_size'),
    offset: of('kmem_cache', 'offset'),
    tid: of('kmem_cache_cpu', 'tid'),
    slab: of('kmem_cache_cpu', version.slabStruct),
    stat: of('kmem_cache_cpu', 'stat'),
    head: of('page', 'compound_head'),
    freelist: of(version.slabStruct, 'freelist'),
    counters: of(version.slabStruct, 'counters'),
  };
}

export class SlubShortcut implements Shortcut {
  private readonly k: Kernel;
  private readonly at: ReturnType<typeof wordOffsets>;
  /** What was last selected: the cache and the running context, `s->cpu_slab`, and the indexes of `s` and `c` in memory. */
  private cacheLow = 0;
  private cacheHigh = 0;
  private cache = 0;
  private context: Context | undefined = undefined;
  private cpuSlab = 0;
  private s = -1;
  private c = -1;

  static fits({ k, hardened }: Slub): boolean {
    return !hardened && !k.init_on_alloc && !k.init_on_free;
  }

  constructor(slub: Slub) {
    this.k = slub.k;
    this.at = wordOffsets(slub);
  }

  alloc(cache: bigint, gfp: number): bigint | undefined {
    wide[0] = cache;
    const { k, at } = this;
    if (!this.select() || gfp & __GFP_ZERO || k.cpus.mayNotSleep || k.failslab.probability !== 0) return undefined;
    const { c } = this;
    const words = k.mem.words;
    const low = words[c];
    const high = words[c + 1];
    const slot = this.freePointer(low, high);
    if (slot < 0 || words[c + at.slab + 1] === 0 || !isPlain(words[slot + 1])) return undefined;

    const object = join(low, high);
    const next = join((words[c] = words[slot]), (words[c + 1] = words[slot + 1]));
    k.history.firstNote = k.trace.noteCount;
    k.trace.remember(ALLOC.read_tid.id, object, words[c + at.tid]++, next);
    k.trace.remember(ALLOC.fastpath.id, object, 0, 0);
    words[c + at.stat + STAT.ALLOC_FASTPATH]++;
    this.finish(OP.alloc, low, high, words[this.s + at.object_size], ALLOC.fastpath, FAST_STEPS);
    halves[0] = low;
    halves[1] = high;
    return wide[0];
  }

  free(cache: bigint, pointer: bigint): boolean {
    wide[0] = cache;
    wide[1] = pointer;
    if (!this.select()) return false;
    const { k, at, c } = this;
    const words = k.mem.words;
    const low = halves[2];
    const high = halves[3];
    const slot = this.freePointer(low, high);
    const pfn = pfnOf(low, high);
    const page = k.mem.structPageIndex(pfn);
    if (slot < 0 || page < 0) return false;

    const isTail = (words[page + at.head] & 1) !== 0;
    const slab = isTail ? words[page + at.head] - 1 : pfn << 6;
    if (isTail && (slab & 63 || words[page + at.head + 1] !== VMEMMAP_HIGH)) return false;
    if (slab !== words[c + at.slab] || words[c + at.slab + 1] !== VMEMMAP_HIGH)
      return this.freeToSlab(slab, slot, low, high);
    if (!isPlain(words[c + 1])) return false;

    const object = join(low, high);
    const freelist = join((words[slot] = words[c]), (words[slot + 1] = words[c + 1]));
    words[c] = low;
    words[c + 1] = high;
    k.history.firstNote = k.trace.noteCount;
    k.trace.remember(FREE.read_tid.id, object, words[c + at.tid]++, freelist);
    k.trace.remember(FREE.fastpath.id, object, 0, 0);
    words[c + at.stat + STAT.FREE_FASTPATH]++;
    this.finish(OP.free, low, high, 0, FREE.fastpath, FAST_STEPS);
    return true;
  }

  /** The slow free, where it changes no list. `slabLow` is the lower half of the slab's address. */
  private freeToSlab(slabLow: number, slot: number, low: number, high: number): boolean {
    const { k, at } = this;
    const words = k.mem.words;
    const page = k.mem.structPageIndex(slabLow >>> 6);
    if (page < 0) return false;
    const freelist = page + at.freelist;
    const counters = words[page + at.counters];
    const isFrozen = counters < 0;
    const inuse = (counters & INUSE_MASK) - 1;
    if (inuse < 0 || words[page + at.counters + 1] !== 0 || !isPlain(words[freelist + 1])) return false;
    if (!isFrozen && (inuse === 0 || words[freelist + 1] === 0)) return false;

    const slab = join(slabLow, VMEMMAP_HIGH);
    const prior = join((words[slot] = words[freelist]), (words[slot + 1] = words[freelist + 1]));
    const path = isFrozen ? FREE.frozen : FREE.stays_partial;
    words[freelist] = low;
    words[freelist + 1] = high;
    words[page + at.counters] = counters - 1;
    k.history.firstNote = k.trace.noteCount;
    k.trace.remember(FREE.not_cpu_slab.id, slab, 0, 0);
    k.trace.remember(MOVE.exchange.id, slab, prior, counters >>> 0);
    k.trace.remember(path.id, slab, isFrozen ? 0 : inuse, 0);
    words[this.c + at.stat + STAT.FREE_SLOWPATH]++;
    if (isFrozen) words[this.c + at.stat + STAT.FREE_FROZEN]++;
    this.finish(OP.free, low, high, 0, path, SLOW_FREE_STEPS);
    return true;
  }

  /** Selects the cache in `wide[0]` on the running CPU. Returns whether the shortcut may be taken there. */
  private select(): boolean {
    const { k } = this;
    const isSame = halves[0] === this.cacheLow && halves[1] === this.cacheHigh && k.cpus.current === this.context;
    if (!(isSame && this.c >= 0 && k.mem.words[this.s] === this.cpuSlab) && !this.reselect()) return false;
    const { s, c, at } = this;
    const words = k.mem.words;
    // A tid that is about to need its upper half is left to the real thing, as is any damage there.
    const isOdd =
      (words[s + at.flags] & SLAB_DEBUG_FLAGS) | words[s + 1] | words[c + at.tid + 1] | (words[c + at.tid] >> 30);
    return isOdd === 0 && k.trace.isUnobserved(SLOW_FREE_STEPS + 1);
  }

  private reselect(): boolean {
    const { mem, cpus, percpu } = this.k;
    this.cacheLow = halves[0];
    this.cacheHigh = halves[1];
    this.cache = fromHalves(halves[0], halves[1]);
    this.context = cpus.current;
    this.c = -1;
    this.s = pfnOf(halves[0], halves[1]) < 0 ? -1 : mem.locate(this.cache, (this.at.offset + 1) * 4);
    if (this.s < 0) return false;
    this.cpuSlab = mem.words[this.s];
    if (this.cpuSlab > 0)
      this.c = mem.locate(percpu.this_cpu_ptr(this.cpuSlab), (this.at.stat + STAT.FREE_FROZEN + 1) * 4);
    return this.c >= 0;
  }

  /** The index in memory of an object's free pointer; negative unless it is an aligned word of RAM that has been touched. */
  private freePointer(low: number, high: number): number {
    const offset = this.k.mem.words[this.s + this.at.offset];
    const slot = (low + offset) | 0;
    return (slot & 7) | ((slot ^ low) >> 31) | (offset >> 24)
      ? -1
      : this.k.mem.ramIndex(pfnOf(slot, high), slot & 0xfff);
  }

  private finish(kind: number, low: number, high: number, size: number, path: Decision, steps: number): void {
    const { trace, history } = this.k;
    trace.steps += steps;
    history.recordHalves(kind, this.cache, low, high, size, path);
    trace.steps++;
  }
}
