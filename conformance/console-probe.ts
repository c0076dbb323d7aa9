/** oracle/probe.c as a module of the lab. It logs its answers after `= `. */
export const MODULE = `
import * as linux from 'linux';

const handles: { pointer: bigint; cache: bigint; live: boolean }[] = [];
const say = (text: string) => linux.pr_info('= %s\\n', text);
const slabOf = (pointer: bigint) => linux.virt_to_head_page(pointer);

export function fill_ctor(object: bigint) {
  linux.write_u8(object, 0xc7);
}
export function lowest(cache: bigint, slab: bigint): number {
  return handles.findIndex((each) => each?.live && each.cache === cache && slabOf(each.pointer) === slab);
}
export function pointer(h: number): bigint {
  return handles[h].pointer;
}
function keep(h: number, pointer: bigint, cache: bigint) {
  handles[h] = { pointer, cache, live: true };
}
export function alloc(h: number, cache: bigint) {
  const object = linux.kmem_cache_alloc(cache, linux.GFP_KERNEL);
  const slab = slabOf(object);
  keep(h, object, cache);
  say(\`node=\${linux.page_to_nid(slab)} offset=\${object - linux.page_address(slab)} with=\${lowest(cache, slab)}\`);
}
export function release(h: number, offset: number, cache: bigint) {
  handles[h].live = false;
  linux.kmem_cache_free(cache, handles[h].pointer + BigInt(offset));
}
export function heap_alloc(h: number, size: number, flags: number) {
  keep(h, linux.kmalloc(size, flags), 0n);
}
export function heap_free(h: number) {
  linux.kfree(handles[h].pointer);
}
export function destroy(cache: bigint) {
  linux.kmem_cache_destroy(cache);
}
`;

/** `state`, as one would write it for gdb on the real kernel. */
export const GDB_SCRIPT = String.raw`
define indexes
  set $object = (void *)$arg0
  set $count = 0
  printf "["
  while $object && $count <= $slab->objects
    if $count++
      printf ","
    end
    printf "%d", ($object - page_address($slab)) / $s->size
    set $object = *(void **)($object + $s->offset)
  end
  printf "]"
end
define show_slab
  printf "with=%d node=%d ", lowest($s, $slab), page_to_nid($slab)
  printf "inuse=%d frozen=%d freelist=", $slab->inuse, $slab->frozen
  indexes $slab->freelist
end
define show_list
  set $entry = $n->$arg0.next
  while $entry != &$n->$arg0
    set $slab = $container_of($entry, "struct slab", "slab_list")
    printf "node %d $arg0: ", $node
    show_slab
    printf "\n"
    set $entry = $entry->next
  end
end
define show_state
  set $cpu = 0
  while $cpu < nr_cpu_ids
    set $c = (struct kmem_cache_cpu *)((void *)$s->cpu_slab + __per_cpu_offset[$cpu])
    set $slab = $c->slab
    if $slab
      printf "cpu %d slab: ", $cpu
      show_slab
      printf " cpu_freelist="
      indexes $c->freelist
      printf "\n"
    end
    set $slab = $c->partial
    while $slab
      printf "cpu %d partial: ", $cpu
      show_slab
      printf "\n"
      set $slab = $slab->next
    end
    printf "cpu %d tid=%lu\n", $cpu++, $c->tid
  end
  set $node = 0
  while $node < nr_node_ids
    set $n = $s->node[$node]
    printf "node %d nr_partial=%lu nr_slabs=%ld ", $node, $n->nr_partial, $n->nr_slabs.counter
    printf "total_objects=%ld\n", $n->total_objects.counter
    show_list partial
    show_list full
    set $node++
  end
end`;
