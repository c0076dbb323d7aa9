import type { Address } from '../../machine/address';
import { __free_one, transfer_objects } from './array-cache';
import { FREE } from './decisions';
import { slabs_destroy } from './grow';
import { detachSurplus, free_block, returnToSlab } from './lists';
import type { SlabState } from './state';
import type { AlienCache, ArrayCache, KmemCache, Slab } from './structs';
import { traced } from './traced';

/**
 * An object freed on the wrong node must not enter the CPU's array, or it would be handed out as local memory. Each
 * node collects such objects in one small array for each other node, and takes the far lock once for all of them.
 */

const ALIEN_LOCK = 'alien->lock';

export const __cache_free_alien = traced(
  'void __cache_free_alien(struct kmem_cache *cachep, void *objp, int node, int slab_node)',
  "The object is in another node's memory, so it must go back there.",
  (mm: SlabState, cachep: KmemCache, object: Address, node: number, home: number): void => {
    const alien = mm.alienCache(mm.get_node(cachep, node), home);
    if (!alien) return freeToRemoteSlab(mm, cachep, object, home);

    const ac = mm.array(alien.ac);
    mm.k.locks.spin_lock(alien.lock, ALIEN_LOCK);
    const surplus = ac.avail === ac.limit ? __drain_alien_cache(mm, cachep, ac, home) : [];
    if (__free_one(mm, ac, object)) mm.trace.note(FREE.alien, object, home);
    mm.k.locks.spin_unlock(alien.lock);
    slabs_destroy(mm, cachep, surplus);
  },
);

/** With `noaliencache` on the command line. */
function freeToRemoteSlab(mm: SlabState, cachep: KmemCache, object: Address, home: number): void {
  const n = mm.get_node(cachep, home);
  mm.trace.note(FREE.remote, object, home);
  mm.lock(n);
  returnToSlab(mm, cachep, n, object);
  const surplus = detachSurplus(mm, cachep, n);
  mm.unlock(n);
  slabs_destroy(mm, cachep, surplus);
}

const __drain_alien_cache = traced(
  'void __drain_alien_cache(struct kmem_cache *cachep, struct array_cache *ac, int node)',
  "An alien cache is emptied: into its home node's shared array as far as that has room, and the rest into the slabs.",
  (mm: SlabState, cachep: KmemCache, ac: ArrayCache, home: number): Slab[] => {
    const n = mm.get_node(cachep, home);
    mm.trace.note(FREE.alien_drain, ac.avail, home);
    mm.lock(n);
    const shared = mm.sharedArray(n);
    if (shared) transfer_objects(shared, ac, ac.limit);
    const surplus = free_block(mm, cachep, ac.entry, ac.avail, home);
    ac.avail = 0;
    mm.unlock(n);
    return surplus;
  },
);

/** Sends home whatever one alien cache holds. */
export function drain_alien_cache(mm: SlabState, cachep: KmemCache, alien: AlienCache, home: number): void {
  const ac = mm.array(alien.ac);
  mm.k.locks.spin_lock_irqsave(alien.lock, ALIEN_LOCK);
  const surplus = ac.avail ? __drain_alien_cache(mm, cachep, ac, home) : [];
  mm.k.locks.spin_unlock_irqrestore(alien.lock);
  slabs_destroy(mm, cachep, surplus);
}
