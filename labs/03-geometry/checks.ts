import { boot } from 'lab';

export function sizes() {
  const machine = boot();
  const caches = [
    ['plain_130', 130, '0'],
    ['aligned_130', 130, 'SLAB_HWCACHE_ALIGN'],
    ['aligned_20', 20, 'SLAB_HWCACHE_ALIGN'],
  ] as const;
  for (const [name, bytes, flags] of caches) {
    const size = machine.value<number>(`kmem_cache_create("${name}", ${bytes}, 0, ${flags}, NULL)->size`);
    machine.expectAnswer(name, size, `the size of a slot for ${bytes} bytes with flags ${flags}`);
  }
}

export function order() {
  const machine = boot();
  const { cache_order, objects_per_slab } = machine.cache('task_struct').slabinfo!;
  machine.expectAnswer('task_struct_order', cache_order, "the order of task_struct's slabs");
  machine.expectAnswer('task_struct_objects', objects_per_slab, 'the number of objects in one of them');
}

export function leftover() {
  for (const cpus of [4, 1]) {
    const machine = boot({ cpus });
    for (const bytes of [1000, 96, 700, 256, 5000]) {
      machine.run(`set $cache = kmem_cache_create("of_${bytes}", ${bytes}, 0, 0, NULL)`);
      const { size, slabinfo } = machine.cache(`of_${bytes}`);
      const { cache_order, objects_per_slab } = slabinfo!;
      const left = 4096 * 2 ** cache_order - objects_per_slab * size;
      const { value } = machine.call('leftover', machine.value<number>('$cache->oo.x'), size);
      const slab = `${objects_per_slab} slots of ${size} bytes in a slab of order ${cache_order}`;
      machine.expect(value === left, `${left} bytes left over by ${slab}`, `leftover returned ${value}`);
    }
  }
}

export function pack() {
  const machine = boot();
  for (const [field, bytes] of Object.entries({ open: 1, started: 8, port: 2, peer: 8, retries: 1, flags: 2 })) {
    const size = machine.value(`sizeof(((struct session *)0)->${field})`);
    machine.expect(size === bytes, `the field ${field} to keep its ${bytes} bytes`, `it has ${size}`);
  }
  const { object_size, slabinfo } = machine.cache('session');
  const size = machine.value<number>('sizeof(struct session)');
  machine.expect(object_size >= size, `objects that hold all ${size} bytes of the struct`, `they have ${object_size}`);
  const objects = slabinfo!.objects_per_slab;
  machine.expect(objects >= 170, '170 sessions in a slab', `there are ${objects}, of ${size} bytes each`);
}
