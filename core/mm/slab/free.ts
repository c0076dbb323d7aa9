import type { Address } from '../../machine/address';
import { want_init_on_free } from '../common/hooks';
import { page_to_nid } from '../page';
import { __cache_free_alien } from './alien';
import { __free_one, dropOldest, pushAll } from './array-cache';
import { FREE } from './decisions';
import { slabs_destroy } from './grow';
import { free_block } from './lists';
import type { SlabState } from './state';
import type { ArrayCache, KmemCache, Slab } from './structs';
import { traced } from './traced';

/** Interrupts are off. On one node, SLAB never even looks at the object: a bad pointer does its harm much later. */
export const ___cache_free = traced(
  'void ___cache_free(struct kmem_cache *cachep, void *objp)',
  "An object of this node goes into this CPU's array, whichever slab it is from.",
  (mm: SlabState, cachep: KmemCache, object: Address): void => {
    const { k } = mm;
    if (want_init_on_free(k, cachep)) k.mem.fill(object, 0, cachep.object_size);
    if (k.config.nodes > 1) {
      const home = page_to_nid(k.mem, mm.virt_to_slab(object));
      if (home !== k.cpus.current.node) return __cache_free_alien(mm, cachep, object, k.cpus.current.node, home);
    }

    const ac = mm.cpu_cache_get(cachep);
    if (ac.avail >= ac.limit) cache_flusharray(mm, cachep, ac);
    if (__free_one(mm, ac, object)) mm.trace.note(FREE.fastpath, object);
  },
);

const cache_flusharray = traced(
  'void cache_flusharray(struct kmem_cache *cachep, struct array_cache *ac)',
  "The CPU's array is full, so a whole batch leaves it for the price of one lock.",
  (mm: SlabState, cachep: KmemCache, ac: ArrayCache): void => {
    const { node } = mm.k.cpus.current;
    const n = mm.get_node(cachep, node);
    let batch = ac.batchcount;
    let surplus: Slab[] = [];
    mm.trace.note(FREE.array_full, batch);

    mm.lock(n);
    const shared = mm.sharedArray(n);
    if (shared && shared.avail < shared.limit) {
      batch = Math.min(batch, shared.limit - shared.avail);
      mm.trace.note(FREE.to_shared, batch);
      pushAll(shared, ac, 0, batch);
    } else {
      mm.trace.note(FREE.to_slabs, batch);
      surplus = free_block(mm, cachep, ac.entry, batch, node);
    }
    dropOldest(ac, batch);
    mm.unlock(n);
    slabs_destroy(mm, cachep, surplus);
  },
);
