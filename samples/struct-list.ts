// A list of structs: a driver's cache, from init to exit.
import {
  ENOMEM, GFP_KERNEL, KMEM_CACHE, LIST_HEAD, SLAB_HWCACHE_ALIGN,
  kmem_cache_destroy, kmem_cache_free, kmem_cache_zalloc,
  list_add_tail, list_del, list_for_each_entry_safe, module_exit,
  module_init, pr_info, snprintf, struct,
} from 'linux';

// Try: ptype /o struct request, and p *(struct request *)newest
const request = struct('request', {
  id: 'u32',
  name: 'char[16]',
  list: 'struct list_head',
});
const cache = KMEM_CACHE(request, SLAB_HWCACHE_ALIGN);
const queue = LIST_HEAD();
let newest = 0n;

export function submit(id: number) {
  newest = kmem_cache_zalloc(cache, GFP_KERNEL);
  if (!newest) return -ENOMEM;
  const fields = request.at(newest);
  fields.id = id;
  snprintf(fields.name, 16, 'request-%d', id);
  list_add_tail(fields.list, queue);
  return 0;
}

module_init(() => submit(1) || submit(2) || submit(3));

// Try: rmmod struct_list
module_exit(() => {
  const entries = list_for_each_entry_safe(queue, request, 'list');
  for (const pointer of entries) {
    pr_info('dropping %s\n', request.at(pointer).name);
    list_del(request.at(pointer).list);
    kmem_cache_free(cache, pointer);
  }
  kmem_cache_destroy(cache);
});
