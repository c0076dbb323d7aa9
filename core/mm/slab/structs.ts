import type { Handle } from '../../ctypes/handles';
import type { Address } from '../../machine/address';
import type { CommonCache } from '../common/caches';

/** Flags that SLAB sets for itself. A slab's freelist is inside a free object; in a kmalloc block; or else at its end. */
export const CFLGS_OBJFREELIST_SLAB = 1 << 30;
export const CFLGS_OFF_SLAB = 1 << 31;

/** `struct kmem_cache`. */
export interface KmemCache extends CommonCache {
  /** A per-CPU pointer to `ArrayCache`. */
  cpu_cache: Address;
  /** The tunables: objects moved at a time, the size of a CPU's array, and a node's shared array in batches. */
  batchcount: number;
  limit: number;
  shared: number;
  readonly reciprocal_buffer_size: Address;
  /** Objects in a slab. */
  num: number;
  gfporder: number;
  allocflags: number;
  /** How many different offsets the first object of a slab can have, and the distance between them. */
  colour: number;
  colour_off: number;
  freelist_size: number;
  /** Only with SLAB_FREELIST_RANDOM. */
  random_seq: Address;
  /** An array of pointers to `KmemCacheNode`. */
  readonly node: Address;
}

/** `struct array_cache`: a stack of pointers to free objects. Their slabs count these objects as active. */
export interface ArrayCache extends Handle {
  avail: number;
  limit: number;
  batchcount: number;
  /** Set by each allocation and cleared by the reaper, which spares an array that is in use. */
  touched: number;
  /** The oldest is first, and the most recently freed is at `avail - 1`. */
  readonly entry: Address;
}

/** `struct alien_cache`: objects of one other node that were freed on this one, waiting to go home together. */
export interface AlienCache extends Handle {
  readonly lock: Address;
  readonly ac: Address;
}

export const SLAB_LISTS = ['slabs_partial', 'slabs_full', 'slabs_free'] as const;

/** `struct kmem_cache_node`: every slab of the cache in one node's memory. */
export interface KmemCacheNode extends Handle {
  readonly list_lock: Address;
  readonly slabs_partial: Address;
  readonly slabs_full: Address;
  readonly slabs_free: Address;
  total_slabs: number;
  free_slabs: number;
  /** Free objects in the slabs. Those in arrays are not counted. */
  free_objects: number;
  /** With more free objects than this, empty slabs are given back. */
  free_limit: number;
  colour_next: number;
  /** An `ArrayCache` through which the node's CPUs pass objects to each other, or 0. */
  shared: Address;
  /** An array of pointers to `AlienCache`, by the objects' node; or 0. */
  alien: Address;
  next_reap: number;
  free_touched: number;
}

/** `struct slab`, which overlays the first `struct page` of the slab. */
export interface Slab extends Handle {
  readonly slab_list: Address;
  slab_cache: Address;
  /** One byte for each object. From position `active` on, they are the indexes of the free ones. */
  freelist: Address;
  /** The first object. It is the slab's colour away from the start. */
  s_mem: Address;
  active: number;
}

export type FreelistPlace = 'in-object' | 'off-slab' | 'on-slab';

export function freelistPlace({ flags }: KmemCache): FreelistPlace {
  return flags & CFLGS_OFF_SLAB ? 'off-slab' : flags & CFLGS_OBJFREELIST_SLAB ? 'in-object' : 'on-slab';
}
