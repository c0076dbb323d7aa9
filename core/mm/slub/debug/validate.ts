import type { Address } from '../../../machine/address';
import { SLUB_RED_ACTIVE, SLUB_RED_INACTIVE } from '../../poison';
import { SLAB_STORE_USER } from '../../slab-flags';
import { flush_all } from '../deactivate';
import { freeObjects } from '../freelist';
import { lockNode, unlockNode } from '../node-partial';
import type { Slub } from '../state';
import type { KmemCache, Slab } from '../structs';
import { check_object, check_slab, on_freelist } from './checks';
import { objectsOf, slab_address } from './object-layout';
import { detail, pointer, slab_err } from './reports';
import { print_tracking } from './tracks';
import { traced } from '../traced';

/** The objects that are not on the slab's freelist. */
export function allocatedObjects(slub: Slub, s: KmemCache, slab: Slab): Address[] {
  const free = new Set(freeObjects(slub, s, slab.freelist));
  return objectsOf(s, slab).filter((object) => !free.has(object));
}

/** What writing 1 to `/sys/kernel/slab/NAME/validate` does. */
export const validate_slab_cache = traced(
  'void validate_slab_cache(struct kmem_cache *s)',
  'Every object of every slab that is on a list is checked.',
  (slub: Slub, s: KmemCache): void => {
    const { log, caches } = slub.k;
    const name = caches.nameOf(s.address);
    const validateList = (list: Address): number => {
      const slabs = [...slub.slabsOn(list)];
      for (const slab of slabs) validate_slab(slub, s, slab);
      return slabs.length;
    };

    flush_all(slub, s);
    for (const n of slub.allNodes(s)) {
      lockNode(slub, n);
      const partial = validateList(n.partial);
      if (partial !== n.nr_partial)
        log.err(`SLUB ${name}: ${partial} partial slabs counted but counter=${n.nr_partial}`);
      const all = s.flags & SLAB_STORE_USER ? partial + validateList(n.full) : n.nr_slabs;
      if (all !== n.nr_slabs) log.err(`SLUB: ${name} ${all} slabs counted but counter=${n.nr_slabs}`);
      unlockNode(slub, n);
    }
  },
);

/** Stops at the slab's first damaged object. */
function validate_slab(slub: Slub, s: KmemCache, slab: Slab): void {
  if (!check_slab(slub, s, slab) || on_freelist(slub, s, slab, 0) === 'cleared') return;
  const allocated = new Set(allocatedObjects(slub, s, slab));
  objectsOf(s, slab).every((object) =>
    check_object(slub, s, slab, object, allocated.has(object) ? SLUB_RED_ACTIVE : SLUB_RED_INACTIVE),
  );
}

/** Reports the objects that keep a cache from being destroyed. */
export function list_slab_objects(slub: Slub, s: KmemCache, slab: Slab): void {
  slab_err(slub, s, slab, `Objects remaining in ${slub.k.caches.nameOf(s.address)} on __kmem_cache_shutdown()`);
  for (const object of allocatedObjects(slub, s, slab)) {
    detail(slub, `Object ${pointer(object)} @offset=${object - slab_address(slab)}`);
    print_tracking(slub, s, object);
  }
}
