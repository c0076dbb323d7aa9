import { boot, hex } from 'lab';

export function classes() {
  const machine = boot();
  for (const bytes of [65, 193, 8193]) {
    const slot = machine.value<number>(`ksize(kmalloc(${bytes}, GFP_KERNEL))`);
    machine.expectAnswer(`slot_for_${bytes}`, slot, `what kmalloc sets aside for ${bytes} bytes`);
  }
}

export function table() {
  const machine = boot();
  const [used] = machine.run('call kmalloc(150, GFP_KERNEL | __GFP_RECLAIMABLE)').operations;
  const rows = machine.value<bigint[][]>('kmalloc_caches');
  const row = rows.findIndex((caches) => caches.includes(used.cache));
  machine.expectAnswer('row', row, 'the row for __GFP_RECLAIMABLE');
  machine.expectAnswer('column', rows[row].indexOf(used.cache), 'the column for 150 bytes');
}

export function empty() {
  const machine = boot();
  const { value } = machine.call<bigint>('new_message', 0);
  machine.expect(value, 'a pointer that is not NULL for an empty message', 'new_message(0) returned NULL');
  machine.expectNoLeak('for an empty message');
  machine.run(`call kfree(${hex(value)})`);
  for (const length of [1, 50]) {
    const message = machine.call<bigint>('new_message', length).value;
    const [first, ...rest] = machine.bytes(message, length);
    const isRight = first === 1 && !rest.some(Boolean);
    machine.expect(isRight, `a message of ${length} bytes: a 1, then zeros`, `it holds ${[first, ...rest].join(' ')}`);
  }
}

export function overflow() {
  const machine = boot({ tolerate: ['warning'] });
  for (const count of [2 ** 28 + 1, 2 ** 29 + 4]) {
    const { value, operations } = machine.call('new_table', count);
    machine.expect(
      value === 0n,
      `NULL for ${count} entries`,
      `the table has ${operations[0]?.size} bytes`,
      operations[0],
    );
  }
  for (const count of [5, 300]) {
    // The table gets a slot that is known to be dirty.
    machine.run(`call kfree(memset(kmalloc(${count * 16}, GFP_KERNEL), 0xff, ${count * 16}))`);
    const { value, operations } = machine.call<bigint>('new_table', count);
    const size = operations.find(({ address }) => address === value)?.size ?? 0;
    machine.expect(size >= count * 16, `${count * 16} bytes for ${count} entries`, `the table has ${size}`);
    machine.expect(
      !machine.bytes(value, count * 16).some(Boolean),
      'a cleared table',
      'it holds old data',
      operations[0],
    );
  }
}
