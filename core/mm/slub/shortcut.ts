import { type History, OP } from '../../kernel/history';
import type { Kernel } from '../../kernel/kernel';
import { DIRECT_MAP, VMEMMAP, fromHalves, highHalf } from '../../machine/address';
import type { Context } from '../../machine/cpus';
import type { Memory } from '../../machine/memory';
import { type Decision, FAST_PATH_RANK, decisions } from '../../machine/trace-points';
import type { Note, Tracer } from '../../machine/tracer';
import type { Shortcut } from '../allocator';
import { __GFP_ZERO } from '../gfp';
import { SLAB_DEBUG_FLAGS } from '../slab-flags';
import { ALLOC, FREE, MOVE } from './decisions';
import type { Slub } from './state';
import { STAT } from './structs';

/**
 * Not part of SLUB: skip this file to learn the allocator. It runs the commonest paths of `alloc.ts`, `free.ts` and
 * `free-slow.ts` on 32-bit halves of words, several times faster, and leaves all that is unusual to them.
 * `shortcut.test.ts` holds it to their results, byte for byte and step for step.
 */

/** Where the members are, in 32-bit words from the start of their structs. `fits` checks them against the layouts. */
const S_FLAGS = 2;
const S_OBJECT_SIZE = 7;
const S_OFFSET = 10;
const C_TID = 2;
const C_SLAB = 4;
const PAGE_HEAD = 2;
const SLAB_FREELIST = 8;
const SLAB_COUNTERS = 10;

const DIRECT_MAP_HIGH = highHalf(DIRECT_MAP);
const VMEMMAP_HIGH = highHalf(VMEMMAP);
const INUSE_MASK = 0xffff;
/** The steps of each path, without its last: the return from the API function, which follows the history's record. */
const FAST_STEPS = 5;
const SLOW_FREE_STEPS = 8;

const wide = new BigUint64Array(2);
const halves = new Int32Array(wide.buffer);

export class SlubShortcut implements Shortcut {
  private readonly k: Kernel;
  private readonly mem: Memory;
  private readonly trace: Tracer;
  private readonly history: History;
  private readonly stat: number;
  /** What was last selected: the cache and the running context, `s->cpu_slab`, and the indexes of `s` and `c` in memory. */
  private cacheLow = 0;
  private cacheHigh = 0;
  private cache = 0;
  private context: Context | undefined = undefined;
  private cpuSlab = 0;
  private s = 0;
  private c = -1;
  /** What the latest shortcut saw, from which its notes are made if anybody asks for them. */
  private path = ALLOC.fastpath.id;
  private firstLow = 0;
  private firstHigh = 0;
  private secondLow = 0;
  private secondHigh = 0;
  private count = 0;

  static fits({ k, hardened, version: { slabStruct } }: Slub): boolean {
    const expected = [
      ['kmem_cache', { cpu_slab: 0, flags: S_FLAGS, object_size: S_OBJECT_SIZE, offset: S_OFFSET }],
      ['kmem_cache_cpu', { freelist: 0, tid: C_TID, [slabStruct]: C_SLAB }],
      ['page', { compound_head: PAGE_HEAD }],
      [slabStruct, { freelist: SLAB_FREELIST, counters: SLAB_COUNTERS }],
    ] as const;
    const isLaidOutSo = expected.every(([tag, members]) =>
      Object.entries(members).every(([member, index]) => k.types.offsetOf(tag, member) === index * 4),
    );
    return isLaidOutSo && !hardened && !k.init_on_alloc && !k.init_on_free;
  }

  constructor({ k }: Slub) {
    this.k = k;
    this.mem = k.mem;
    this.trace = k.trace;
    this.history = k.history;
    this.stat = k.types.offsetOf('kmem_cache_cpu', 'stat') >> 2;
    k.trace.skippedNotes = () => this.notes();
  }

  alloc(cache: bigint, gfp: number): bigint | undefined {
    wide[0] = cache;
    const c = this.select();
    if (c < 0 || (gfp & __GFP_ZERO) !== 0 || this.k.cpus.mayNotSleep || this.k.failslab.probability !== 0)
      return undefined;
    const { words } = this.mem;
    const low = words[c];
    const high = words[c + 1];
    const slot = this.freePointer(words, low, high);
    if (slot < 0 || words[c + C_SLAB + 1] === 0) return undefined;

    this.secondLow = words[c] = words[slot];
    this.secondHigh = words[c + 1] = words[slot + 1];
    this.count = words[c + C_TID]++;
    words[c + this.stat + STAT.ALLOC_FASTPATH]++;
    this.firstLow = halves[0] = low;
    this.firstHigh = halves[1] = high;
    this.trace.counts[ALLOC.read_tid.id]++;
    this.finish(OP.alloc, low, high, words[this.s + S_OBJECT_SIZE], ALLOC.fastpath, 2, FAST_STEPS);
    return wide[0];
  }

  free(cache: bigint, pointer: bigint): boolean {
    wide[0] = cache;
    wide[1] = pointer;
    const c = this.select();
    if (c < 0) return false;
    const { words } = this.mem;
    const low = halves[2];
    const high = halves[3];
    const slot = this.freePointer(words, low, high);
    const pfn = pfnOf(low, high);
    const page = this.mem.structPageIndex(pfn);
    if (slot < 0 || page < 0) return false;

    const head = words[page + PAGE_HEAD];
    const isTail = (head & 1) !== 0;
    if (isTail && ((head & 63) !== 1 || words[page + PAGE_HEAD + 1] !== VMEMMAP_HIGH)) return false;
    const slab = isTail ? head ^ 1 : pfn << 6;
    if (slab !== words[c + C_SLAB] || words[c + C_SLAB + 1] !== VMEMMAP_HIGH) {
      return this.freeToSlab(slab, isTail ? this.mem.structPageIndex(slab >>> 6) : page, slot, low, high);
    }

    this.secondLow = words[slot] = words[c];
    this.secondHigh = words[slot + 1] = words[c + 1];
    this.firstLow = words[c] = low;
    this.firstHigh = words[c + 1] = high;
    this.count = words[c + C_TID]++;
    words[c + this.stat + STAT.FREE_FASTPATH]++;
    this.trace.counts[FREE.read_tid.id]++;
    this.finish(OP.free, low, high, 0, FREE.fastpath, 2, FAST_STEPS);
    return true;
  }

  /** The slow free, where it changes no list. `slab` is the lower half of the slab's address, and `page` its index. */
  private freeToSlab(slab: number, page: number, slot: number, low: number, high: number): boolean {
    if (page < 0) return false;
    const { words } = this.mem;
    const counters = words[page + SLAB_COUNTERS];
    const priorHigh = words[page + SLAB_FREELIST + 1];
    const isFrozen = counters < 0;
    const inuse = counters & INUSE_MASK;
    if (inuse === 0 || words[page + SLAB_COUNTERS + 1] !== 0 || (!isFrozen && (inuse === 1 || priorHigh === 0)))
      return false;

    this.secondLow = words[slot] = words[page + SLAB_FREELIST];
    this.secondHigh = words[slot + 1] = priorHigh;
    words[page + SLAB_FREELIST] = low;
    words[page + SLAB_FREELIST + 1] = high;
    words[page + SLAB_COUNTERS] = counters - 1;
    this.firstLow = slab;
    this.firstHigh = VMEMMAP_HIGH;
    this.count = counters;
    const stat = this.c + this.stat;
    words[stat + STAT.FREE_SLOWPATH]++;
    if (isFrozen) words[stat + STAT.FREE_FROZEN]++;
    const { counts } = this.trace;
    counts[FREE.not_cpu_slab.id]++;
    counts[MOVE.exchange.id]++;
    this.finish(OP.free, low, high, 0, isFrozen ? FREE.frozen : FREE.stays_partial, 3, SLOW_FREE_STEPS);
    return true;
  }

  /** The index in memory of the running CPU's share of the cache in `wide[0]`; negative if there is no shortcut there. */
  private select(): number {
    const isSame = halves[0] === this.cacheLow && halves[1] === this.cacheHigh && this.k.cpus.current === this.context;
    if (!isSame || this.mem.words[this.s] !== this.cpuSlab) this.reselect();
    const { s, c } = this;
    if (c < 0 || !this.trace.isUnobserved(SLOW_FREE_STEPS + 1)) return -1;
    const { words } = this.mem;
    // A tid that is about to need its upper half is left to the real thing, as is any damage there.
    const oddities =
      (words[s + S_FLAGS] & SLAB_DEBUG_FLAGS) | words[s + 1] | words[c + C_TID + 1] | (words[c + C_TID] >> 30);
    return oddities === 0 ? c : -1;
  }

  private reselect(): void {
    const { mem, cpus, percpu } = this.k;
    this.cacheLow = halves[0];
    this.cacheHigh = halves[1];
    this.cache = fromHalves(halves[0], halves[1]);
    this.context = cpus.current;
    const s = pfnOf(halves[0], halves[1]) < 0 ? -1 : mem.locate(this.cache, (S_OFFSET + 1) * 4);
    this.s = Math.max(s, 0);
    this.cpuSlab = mem.words[this.s];
    const size = (this.stat + STAT.FREE_FROZEN + 1) * 4;
    this.c = s >= 0 && this.cpuSlab > 0 ? mem.locate(percpu.this_cpu_ptr(this.cpuSlab), size) : -1;
  }

  /** The index in memory of an object's free pointer; negative unless it is an aligned word of RAM that has been touched. */
  private freePointer(words: Int32Array, low: number, high: number): number {
    const offset = words[this.s + S_OFFSET];
    const slot = (low + offset) | 0;
    const oddities = (slot & 7) | ((slot ^ low) >> 31) | (offset >> 24);
    return oddities === 0 ? this.mem.ramIndex(pfnOf(slot, high), slot & 0xfff) : -1;
  }

  private finish(
    kind: number,
    low: number,
    high: number,
    size: number,
    path: Decision,
    notes: number,
    steps: number,
  ): void {
    const { trace, history } = this;
    this.path = path.id;
    trace.counts[path.id]++;
    history.firstNote = trace.noteCount;
    trace.skippedUntil = trace.noteCount += notes;
    trace.steps += steps;
    history.recordHalves(kind, this.cache, low, high, size, path);
    trace.steps++;
  }

  /** The notes that the latest shortcut would have made. */
  private notes(): Note[] {
    const first = fromHalves(this.firstLow, this.firstHigh);
    const second = fromHalves(this.secondLow, this.secondHigh);
    const path = decisions[this.path];
    const note = (decision: Decision, b = 0, c = 0): Note => ({ decision, values: [first, b, c] });
    if (path.rank === FAST_PATH_RANK)
      return [note((path === ALLOC.fastpath ? ALLOC : FREE).read_tid, this.count, second), note(path)];
    const inuse = path === FREE.frozen ? 0 : (this.count & INUSE_MASK) - 1;
    return [note(FREE.not_cpu_slab), note(MOVE.exchange, second, this.count >>> 0), note(path, inuse)];
  }
}

/** Negative outside the first 256 GiB of the direct map. */
function pfnOf(low: number, high: number): number {
  const above = (high - DIRECT_MAP_HIGH) | 0;
  return above >> 6 === 0 ? (above << 20) | (low >>> 12) : -1;
}
