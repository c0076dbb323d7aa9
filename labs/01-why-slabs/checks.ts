import { boot } from 'lab';

export function waste() {
  const machine = boot();
  const order = machine.value<number>('get_order(20000)');
  machine.expectAnswer('order', order, 'the smallest order that holds 20000 bytes');
  machine.expectAnswer('unused_bytes', 4096 * 2 ** order - 20000, 'what is left of that block');
}

export function records() {
  for (const count of [200, 75]) {
    const machine = boot();
    machine.call('add_records', count);
    const live = machine.live();
    machine.expect(
      live.length === count,
      `${count} records, each allocated by itself`,
      `there are ${live.length} allocations`,
    );
    const pages = machine.pagesUsed();
    machine.expect(pages <= count / 20, `${count} records to share a few pages`, `they took ${pages} pages`, live[0]);
    for (const [index, record] of live.entries()) {
      machine.expect(record.size >= 100, 'records of 100 bytes', `one has ${record.size}`, record);
      const [first] = machine.bytes(record.address, 1);
      machine.expect(first === index, `record ${index} to start with its number`, `it starts with ${first}`, record);
    }
    machine.unload();
    machine.expectNoLeak('once the module is removed');
  }
}

export function slots() {
  const machine = boot();
  const [record] = machine.run('call kmalloc(100, GFP_KERNEL)').operations;
  const objects = machine.cache(record.cache).slabinfo!.objects_per_slab;
  machine.expectAnswer('per_slab', objects, 'the number of objects in a slab of the cache that kmalloc(100) uses');
}
