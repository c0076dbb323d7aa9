import { boot } from 'lab';

export function claimed() {
  const machine = boot();
  machine.run(`set $cache = kmem_cache_create("each", 256, 0, 0, NULL)
    thread apply all call kmem_cache_free($cache, kmem_cache_alloc($cache, GFP_KERNEL))`);
  machine.expectAnswer('active_objs', machine.cache('each').slabinfo!.active_objs, 'what /proc/slabinfo claims');
}

export function caller() {
  const machine = boot({ example: 'server.ts' });
  const traces = machine.run('call serve(1000)\ncat /sys/kernel/debug/slab/request/alloc_traces').output;
  const [, largest] = /^ *\d+ (\w+)/m.exec(traces)!;
  machine.expectAnswer('leaking_function', largest, 'the function whose count keeps growing');
}

export function error_path() {
  const machine = boot({ tolerate: ['warning'] });
  const TOO_LARGE_FOR_KMALLOC = 2 ** 24;
  for (const [length, status] of [
    [40, 0],
    [41, -22],
    [1000, 0],
    [TOO_LARGE_FOR_KMALLOC, -12],
  ]) {
    const { value, operations } = machine.call('parse', length);
    machine.expect(value === status, `parse(${length}) to return ${status}`, `it returned ${value}`);
    const allocations = operations.filter(({ kind }) => kind === 'alloc').length;
    machine.expect(
      status || allocations === 2,
      `parse(${length}) to allocate a header and a body`,
      `it made ${allocations} allocations`,
    );
    machine.expectNoLeak(status === -12 ? "when the body's allocation fails" : `after parse(${length})`);
  }
}

export function lost() {
  const machine = boot();
  for (const text of ['first', 'a second label', 'third']) {
    machine.call('set_label', text);
    const copies = machine.live();
    machine.expect(copies.length === 1, `one copy after set_label("${text}")`, `there are ${copies.length}`, copies[0]);
    const kept = String.fromCharCode(...machine.bytes(copies[0].address, text.length));
    machine.expect(kept === text, `the copy to say "${text}"`, `it says "${kept}"`, copies[0]);
  }
  machine.unload();
  machine.expectNoLeak('once the module is removed');
}
