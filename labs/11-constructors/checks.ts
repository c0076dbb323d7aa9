import { type Machine, boot, hex } from 'lab';

export function merges() {
  const machine = boot();
  const first = machine.value('kmem_cache_create("first", 600, 0, 0, NULL)');
  const others = { merges_593: '593, 0, 0', merges_592: '592, 0, 0', merges_poisoned: '600, 0, SLAB_POISON' };
  for (const [name, settings] of Object.entries(others)) {
    const cache = machine.value(`kmem_cache_create("${name}", ${settings}, NULL)`);
    machine.expectAnswer(name, cache === first, 'whether that cache joins the first');
  }
}

export function calls() {
  const machine = boot({ example: 'sevens.ts' });
  const [first] = machine.run('call kmem_cache_alloc(sevens, GFP_KERNEL)\n'.repeat(3)).operations;
  machine.expectAnswer(
    'constructor_calls',
    machine.value<number>('constructed'),
    'the calls after three allocations',
    first,
  );
}

/** Allocates without the module's help, so that only the constructor and the last user have touched the object. */
function expectReady(machine: Machine, which: string) {
  const p = machine.value<bigint>(`kmem_cache_alloc(${hex(machine.cache('conn').address)}, GFP_KERNEL)`);
  const conn = `((struct conn *)${hex(p)})`;
  const magic = machine.value<number>(`${conn}->magic`);
  machine.expect(magic === 0xc0ffee, `${which} to have its magic`, `magic is ${hex(magic)}`);
  const isEmpty = machine.value(
    `${conn}->pending.next == &${conn}->pending && ${conn}->pending.prev == &${conn}->pending`,
  );
  machine.expect(isEmpty, `${which} to have an empty pending list`, 'the list does not point at itself');
}

export function construct() {
  const machine = boot();
  machine.expect(machine.cache('conn').ctor, 'the conn cache to have a constructor', 'it has none');
  for (let i = 0; i < 25; i++) expectReady(machine, 'a new object, straight from the cache,');
}

export function contract() {
  const machine = boot();
  for (const requests of [1, 3]) {
    const before = machine.live().length;
    const p = machine.call<bigint>('conn_get').value;
    for (let i = 0; i < requests; i++) machine.call('conn_queue', p);
    const queued = machine.value(`((struct conn *)${hex(p)})->pending.next != &((struct conn *)${hex(p)})->pending`);
    machine.expect(queued, 'conn_queue to put a request on the pending list', 'the list is empty');
    machine.call('conn_put', p);
    const left = machine.live().slice(before);
    machine.expect(
      left.length === 0,
      'conn_put to free the connection and its requests',
      `${left.length} stayed allocated`,
      left[0],
    );
    expectReady(machine, 'an object that conn_put gave back');
  }
}
