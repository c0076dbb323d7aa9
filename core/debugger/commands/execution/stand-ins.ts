import type { Execution } from '../../execution/execution';
import { type Location, resolve } from '../../execution/locations';

/** Wrappers and helpers of Linux that articles set breakpoints on, under the function that does their work here. */
const STAND_INS = new Map(
  Object.entries({
    kmalloc: ['__kmalloc', 'kzalloc', 'kmalloc_trace', 'kmem_cache_alloc_trace', 'kmalloc_slab'],
    kmalloc_node: ['__kmalloc_node', 'kzalloc_node', 'kmalloc_node_trace'],
    kmalloc_large_node: ['kmalloc_large', '__kmalloc_large_node', 'kmalloc_order'],
    kvmalloc_node: ['kvmalloc', 'kvzalloc'],
    kmem_cache_alloc: ['kmem_cache_zalloc', 'kmem_cache_alloc_lru', '__kmem_cache_alloc_lru'],
    slab_alloc_node: ['slab_alloc', '__kmem_cache_alloc_node'],
    ___slab_alloc: ['__slab_alloc'],
    get_partial: ['new_slab_objects'],
    allocate_slab: ['shuffle_freelist', 'setup_object'],
    add_partial: ['__add_partial'],
    do_slab_free: ['slab_free', '__kmem_cache_free', 'slab_free_freelist_hook'],
    unfreeze_partials: ['unfreeze_partials_cpu'],
    flush_all: ['flush_all_cpus_locked'],
    __kmem_cache_shrink: ['__kmem_cache_do_shrink'],
    __kmem_cache_shutdown: ['shutdown_cache'],
    alloc_debug_processing: ['alloc_consistency_checks'],
    free_debug_processing: ['free_consistency_checks'],
    __free_slab: ['free_slab'],
    kmem_cache_open: ['__kmem_cache_create', 'create_cache'],
    __alloc_pages: ['alloc_pages', 'alloc_pages_node', '__alloc_pages_nodemask', '__get_free_pages', 'alloc_slab_page'],
    __flush_cpu_slab: ['flush_cpu_slab'],
    new_kmalloc_cache: ['create_kmalloc_cache'],
    kmem_cache_create: ['find_mergeable', '__kmem_cache_alias'],
    __free_pages: ['free_pages'],
  }).flatMap(([real, wrappers]) => wrappers.map((wrapper) => [wrapper, real] as const)),
);

/** The location itself, unless it names a wrapper that has no frame in the lab. */
export function withStandIn(location: Location, { kernel, gdb }: Execution): Location {
  if (!('function' in location) || resolve(kernel, location)) return location;
  const standIn = { ...location, function: STAND_INS.get(location.function) ?? '' };
  if (!resolve(kernel, standIn)) return location;
  gdb.hint(`${location.function} is part of ${standIn.function} here, so that is where the machine stops`);
  return standIn;
}
