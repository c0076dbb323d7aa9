import type { Address } from '../machine/address';
import type { Cpus } from '../machine/cpus';
import { type Decision, FAST_PATH_RANK, decisions } from '../machine/trace-points';
import type { Tracer } from '../machine/tracer';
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
const CHUNKS_KEPT = 512;
/** About two million operations, in 80 MiB. Older ones are forgotten, though time travel still reaches them. */
export const OPERATIONS_KEPT = (CHUNKS_KEPT - 1) * CHUNK_LENGTH;

/** A record is three doubles (step, cache, address) and four 32-bit integers (size, function, line, the rest packed). */
const DOUBLES = 5;
const INTS = 10;

class Chunk {
  readonly doubles = new Float64Array(CHUNK_LENGTH * DOUBLES);
  readonly ints = new Int32Array(this.doubles.buffer);
}

/** What has been allocated and freed, when and by whom. It feeds the timeline, `slab history` and the graders. */
export class History {
  /** How many operations there have been since power-on. */
  length = 0;
  /** How many allocations and frees took their allocator's fast path, and how many there were. */
  fastPaths = 0;
  allocations = 0;
  frees = 0;
  /** `Tracer.noteCount` when the latest operation began, so that its decisions can be read back. */
  firstNote = 0;
  private readonly chunks: Chunk[] = [];
  private chunk = new Chunk();

  constructor(
    private readonly trace: Tracer,
    private readonly cpus: Cpus,
  ) {
    this.chunks.push(this.chunk);
  }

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
    const trace = this.trace;
    const slot = this.length & (CHUNK_LENGTH - 1);
    if (slot === 0) this.chunk = this.chunks[(this.length >>> CHUNK_SHIFT) % CHUNKS_KEPT] ??= new Chunk();
    this.length++;
    if (kind === OP.alloc) this.allocations++;
    else if (kind === OP.free) this.frees++;
    if (trace.pathRank === FAST_PATH_RANK) this.fastPaths++;

    const { doubles, ints } = this.chunk;
    const caller = trace.moduleFrame();
    doubles[slot * DOUBLES] = trace.steps;
    doubles[slot * DOUBLES + 1] = cache;
    doubles[slot * DOUBLES + 2] = address;
    ints[slot * INTS + 6] = size;
    ints[slot * INTS + 7] = caller?.fn.source?.id ?? -1;
    ints[slot * INTS + 8] = caller?.line ?? 0;
    ints[slot * INTS + 9] = (trace.pathId << 16) | (this.cpus.current.cpu << 8) | kind;
  }

  /** `index` must be from `first` up to `length`. */
  at(index: number): Operation {
    const { doubles, ints } = this.chunkOf(index);
    const slot = index & (CHUNK_LENGTH - 1);
    const packed = ints[slot * INTS + 9];
    return {
      index,
      kind: OPERATION_KINDS[packed & 0xff],
      step: doubles[slot * DOUBLES],
      cpu: (packed >> 8) & 0xff,
      cache: doubles[slot * DOUBLES + 1],
      address: doubles[slot * DOUBLES + 2],
      size: ints[slot * INTS + 6] >>> 0,
      path: decisions[packed >> 16],
      site: sourceSite(this.trace.moduleFunctions[ints[slot * INTS + 7]], ints[slot * INTS + 8]),
    };
  }

  /** One field of an operation, for scans that cannot afford an object for each. */
  addressAt(index: number): Address {
    return this.chunkOf(index).doubles[(index & (CHUNK_LENGTH - 1)) * DOUBLES + 2];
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

  private chunkOf(index: number): Chunk {
    return this.chunks[(index >>> CHUNK_SHIFT) % CHUNKS_KEPT];
  }
}
