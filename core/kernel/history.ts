import { type Address, fromHalves, highHalf } from '../machine/address';
import type { Cpus } from '../machine/cpus';
import { type Decision, type TracedFunction, decisions } from '../machine/trace-points';
import type { Tracer } from '../machine/tracer';
import { keepNewest } from './ring';
import { type SourceSite, sourceSite } from './stacks';

export const OPERATION_KINDS = ['alloc', 'free', 'create', 'destroy', 'shrink', 'alloc_pages', 'free_pages'] as const;
export type OperationKind = (typeof OPERATION_KINDS)[number];
export const OP = { alloc: 0, free: 1, create: 2, destroy: 3, shrink: 4, alloc_pages: 5, free_pages: 6 } as const;

/** One finished call of the allocator's API. A bulk call gives one for each object. */
export interface Operation {
  readonly index: number;
  readonly kind: OperationKind;
  /** The step at which it was done. */
  readonly step: number;
  readonly cpu: number;
  /** 0 for what comes straight from the page allocator, and for SLOB's kmalloc. */
  readonly cache: Address;
  /** The object, or the first byte of the pages. 0 if an allocation failed. */
  readonly address: Address;
  /** The bytes asked for; 0 for a free. */
  readonly size: number;
  /** The decision that names the path it took. */
  readonly path: Decision;
  readonly site: SourceSite | undefined;
}

const CHUNK_SHIFT = 12;
const CHUNK_LENGTH = 1 << CHUNK_SHIFT;
const SLOT_MASK = CHUNK_LENGTH - 1;
const CHUNKS_KEPT = 512;
/** About two million operations, in 32 MiB. Older ones are forgotten, though time travel still reaches them. */
export const OPERATIONS_KEPT = (CHUNKS_KEPT - 1) * CHUNK_LENGTH;

/** A record is four 32-bit integers. The last packs the origin's index, the path's id, the CPU and the kind. */
const [ADDRESS, STEP, SIZE, PACKED, RECORD] = [0, 1, 2, 3, 4];
const [ORIGIN_SHIFT, PATH_SHIFT, CPU_SHIFT] = [18, 9, 3];
const RECENT_ORIGINS = 64;
const SLAB_EVENTS_KEPT = 100_000;

/** What many operations have in common, and so is stored once in each chunk. */
interface Origin {
  readonly index: number;
  readonly cache: Address;
  /** The upper half of the address. */
  readonly high: number;
  readonly fn: TracedFunction | undefined;
  readonly line: number;
}

class Chunk {
  readonly origins: Origin[] = [];
  /** The latest origin for each line, modulo its length. */
  readonly recent = new Array<Origin | undefined>(RECENT_ORIGINS).fill(undefined);

  constructor(
    readonly firstStep: number,
    readonly records: Int32Array = new Int32Array(CHUNK_LENGTH * RECORD),
  ) {}
}

/** What has been allocated and freed, when and by whom. It feeds the timeline, `slab history` and the graders. */
export class History {
  /** How many operations there have been since power-on. */
  length = 0;
  /** `Tracer.noteCount` when the latest operation began, so that its decisions can be read back. */
  firstNote = 0;
  /** Each time a cache gained pages or, if negative, lost them. `index` is what `length` was then. */
  readonly slabPages: { index: number; cache: Address; pages: number }[] = [];
  private chunk = new Chunk(0);
  private readonly chunks: Chunk[] = [this.chunk];

  constructor(
    private readonly trace: Tracer,
    private readonly cpus: Cpus,
  ) {}

  /** The index of the oldest operation that is still remembered. */
  get first(): number {
    return Math.max(0, this.length - OPERATIONS_KEPT);
  }

  /** Starts an operation. Operations nest, so hand the result to `end`. */
  begin(): number {
    const trace = this.trace;
    const outer = trace.pathId;
    trace.pathId = trace.pathRank = 0;
    this.firstNote = trace.noteCount;
    return outer;
  }

  end(outer: number): void {
    this.trace.pathId = outer;
    this.trace.pathRank = decisions[outer].rank;
  }

  record(kind: number, cache: Address, address: Address, size: number): void {
    this.recordHalves(kind, cache, address | 0, highHalf(address), size, decisions[this.trace.pathId]);
  }

  recordHalves(kind: number, cache: Address, low: number, high: number, size: number, path: Decision): void {
    const at = (this.length & SLOT_MASK) * RECORD;
    if (at === 0) this.startChunk();
    this.length++;

    const { records, firstStep } = this.chunk;
    const origin = this.originIndex(cache, high);
    records[at + ADDRESS] = low;
    records[at + STEP] = this.trace.steps - firstStep;
    records[at + SIZE] = size;
    records[at + PACKED] =
      (origin << ORIGIN_SHIFT) | (path.id << PATH_SHIFT) | (this.cpus.current.cpu << CPU_SHIFT) | kind;
  }

  recordSlabPages(cache: Address, pages: number): void {
    keepNewest(this.slabPages, { index: this.length, cache, pages }, SLAB_EVENTS_KEPT);
  }

  /** `index` must be from `first` up to `length`. */
  at(index: number): Operation {
    const packed = this.field(index, PACKED);
    const { cache, fn, line } = this.originOf(index);
    return {
      index,
      kind: OPERATION_KINDS[packed % (1 << CPU_SHIFT)],
      step: this.chunkOf(index).firstStep + (this.field(index, STEP) >>> 0),
      cpu: (packed % (1 << PATH_SHIFT)) >> CPU_SHIFT,
      cache,
      address: this.addressAt(index),
      size: this.field(index, SIZE) >>> 0,
      path: decisions[(packed % (1 << ORIGIN_SHIFT)) >> PATH_SHIFT],
      site: sourceSite(fn, line),
    };
  }

  /** One field of an operation, for scans that cannot afford an object for each. */
  addressAt(index: number): Address {
    return fromHalves(this.field(index, ADDRESS), this.originOf(index).high);
  }

  /** The index of the first operation done at or after `step`. */
  indexAtStep(step: number): number {
    let [low, high] = [this.first, this.length];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.at(middle).step < step) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private startChunk(): void {
    const place = (this.length >>> CHUNK_SHIFT) % CHUNKS_KEPT;
    this.chunk = this.chunks[place] = new Chunk(this.trace.steps, this.chunks[place]?.records);
  }

  private originIndex(cache: Address, high: number): number {
    const caller = this.trace.moduleFrame(this.cpus.current.taskDepth);
    const line = caller === undefined ? 0 : caller.line;
    const known = this.chunk.recent[line & (RECENT_ORIGINS - 1)];
    if (
      known !== undefined &&
      known.line === line &&
      known.high === high &&
      known.cache === cache &&
      known.fn === caller?.fn
    ) {
      return known.index;
    }
    return this.newOrigin(cache, high, caller?.fn, line);
  }

  private newOrigin(cache: Address, high: number, fn: TracedFunction | undefined, line: number): number {
    const { origins, recent } = this.chunk;
    const same = (o: Origin): boolean => o.line === line && o.high === high && o.cache === cache && o.fn === fn;
    const origin = origins.slice(-RECENT_ORIGINS).find(same) ?? { index: origins.length, cache, high, fn, line };
    recent[line & (RECENT_ORIGINS - 1)] = origins[origin.index] = origin;
    return origin.index;
  }

  private chunkOf(index: number): Chunk {
    return this.chunks[(index >>> CHUNK_SHIFT) % CHUNKS_KEPT];
  }

  private field(index: number, field: number): number {
    return this.chunkOf(index).records[(index & SLOT_MASK) * RECORD + field];
  }

  private originOf(index: number): Origin {
    return this.chunkOf(index).origins[this.field(index, PACKED) >> ORIGIN_SHIFT];
  }
}
