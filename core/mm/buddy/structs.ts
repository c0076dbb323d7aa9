import type { Handle } from '../../ctypes/handles';
import type { Address } from '../../machine/address';

export const ZONE_NAMES = ['DMA', 'DMA32', 'Normal', 'Movable'] as const;
export const ZONE_DMA = 0;
export const ZONE_DMA32 = 1;
export const ZONE_NORMAL = 2;

export const WMARK_MIN = 0;
export const WMARK_LOW = 1;
export const WMARK_HIGH = 2;

/** Indexes of a node's `vm_stat`. Despite their names, they count pages. */
export const NR_SLAB_RECLAIMABLE_B = 5;
export const NR_SLAB_UNRECLAIMABLE_B = 6;

export interface Zone extends Handle {
  readonly _watermark: Address;
  readonly lowmem_reserve: Address;
  node: number;
  zone_pgdat: Address;
  zone_start_pfn: number;
  managed_pages: number;
  spanned_pages: number;
  present_pages: number;
  name: Address;
  readonly free_area: Address;
  readonly lock: Address;
  readonly vm_stat: Address;
}

export interface FreeArea extends Handle {
  /** The lab keeps every free block on the first of the four lists, MIGRATE_UNMOVABLE. */
  readonly free_list: Address;
  nr_free: number;
}

export interface NodeData extends Handle {
  readonly node_zones: Address;
  nr_zones: number;
  node_start_pfn: number;
  node_present_pages: number;
  node_spanned_pages: number;
  node_id: number;
  readonly vm_stat: Address;
}

/** A zone that has memory, with the facts about it that never change. */
export interface PopulatedZone {
  readonly zone: Zone;
  readonly areas: readonly FreeArea[];
  readonly node: number;
  readonly type: number;
  readonly startPfn: number;
  readonly endPfn: number;
  /** The page numbers that the page allocator was given: from the first up to the second. The rest are reserved. */
  readonly usable: readonly [number, number];
}
