import type { Address } from '../../machine/address';
import { cache_from_obj, virt_to_cache } from '../common/hooks';
import { free_large_kmalloc } from '../common/kmalloc-large';
import { NUMA_NO_NODE } from '../gfp';
import { __do_cache_alloc, initObject } from './alloc';
import { ___cache_free } from './free';
import type { SlabState } from './state';
import type { KmemCache } from './structs';

/** SLAB works in batches already, so a bulk call saves only the turning off and on of interrupts. */
export function alloc_bulk(mm: SlabState, cachep: KmemCache, gfp: number, count: number): Address[] {
  const objects: Address[] = [];
  mm.k.locks.local_irq_save();
  while (objects.length < count) {
    const object = __do_cache_alloc(mm, cachep, gfp, NUMA_NO_NODE);
    if (!object) break;
    objects.push(object);
  }
  mm.k.locks.local_irq_restore();

  if (objects.length < count) free_bulk(mm, cachep.address, objects.splice(0));
  for (const object of objects) initObject(mm, cachep, gfp, object);
  return objects;
}

export function free_bulk(mm: SlabState, cache: Address, objects: readonly Address[]): void {
  const { k } = mm;
  k.locks.local_irq_save();
  for (const object of objects) {
    const owner = cache ? checkedCache(mm, cache, object) : virt_to_cache(k, object);
    if (owner) ___cache_free(mm, mm.cache(owner), object);
    else if (!cache) free_large_kmalloc(k, object);
  }
  k.locks.local_irq_restore();
}

/** Only a hardened kernel checks that the cache is the object's own. 0 if it then finds the object in no slab. */
export function checkedCache(mm: SlabState, cache: Address, object: Address): Address {
  return mm.hardened ? cache_from_obj(mm.k, cache, object) : cache;
}
