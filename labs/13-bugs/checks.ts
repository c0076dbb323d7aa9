import { boot, hex } from 'lab';

export function overflow() {
  const machine = boot();
  for (const name of ['Margaret', 'Ada', 'Frances Elizabeth Allen, of Peru', '']) {
    const { value, operations } = machine.call<bigint>('save_name', name);
    const bytes = machine.bytes(value, name.length + 1);
    const copy = String.fromCharCode(...bytes);
    machine.expect(
      copy === `${name}\0`,
      `a copy of "${name}" that ends in a NUL`,
      `its bytes are ${bytes.map(hex).join(' ')}`,
    );
    machine.run(`call kfree(${hex(value)})`);
    const size = operations.find(({ address }) => address === value)?.size ?? 0;
    machine.expect(
      size > name.length,
      `at least ${name.length + 1} bytes for "${name}"`,
      `it got ${size}`,
      operations[0],
    );
  }
}

export function stale() {
  const machine = boot();
  machine.call('sum_and_free', 0n);
  for (const values of [[5, 40, 300], [7], [2, 3, 5, 7, 11, 13]]) {
    machine.run('set $head = (struct sample *)0');
    for (const value of values) {
      machine.run(`set $new = (struct sample *)kmalloc(sizeof(struct sample), GFP_KERNEL)
        set var $new->next = $head
        set var $new->value = ${value}
        set $head = $new`);
    }
    const { value } = machine.call('sum_and_free', machine.value<bigint>('$head'));
    const sum = values.reduce((a, b) => a + b);
    machine.expect(value === sum, `${sum}, the sum of ${values.join(', ')}`, `sum_and_free returned ${value}`);
    machine.expectNoLeak('after sum_and_free');
  }
}

export function twice() {
  const machine = boot();
  for (const length of [200, 64, 129, 128]) {
    const { value, operations } = machine.call('send', length);
    const status = length > 128 ? -22 : 0;
    machine.expect(value === status, `send(${length}) to return ${status ? '-EINVAL' : 0}`, `it returned ${value}`);
    machine.expect(status || operations.length > 0, `send(${length}) to allocate a packet`, 'it allocated nothing');
    machine.expectNoLeak(`after send(${length})`);
  }
  machine.run('tbreak kfree\ncall send(100)');
  const filled = machine.live().some(({ address }) => machine.bytes(address, 100).every((byte) => byte === 0xaa));
  machine.expect(filled, 'send(100) to fill its packet before it frees it', 'no packet holds 100 bytes of 0xaa');
}

export function culprit() {
  const machine = boot({ example: 'suspects.ts', tolerate: ['slab'] });
  const damaged = /0x[\da-f]{16}/.exec(machine.run('dmesg | grep "First byte"').output)![0];
  const found = machine.run(`watch -l *(char *)${damaged}`);
  const { output } = machine.run('reverse-continue\nreverse-continue\nbt');
  const line = Number(output.match(/(?<=suspects\.ts:)\d+/g)!.at(-1));
  machine.expectAnswer('guilty_line', line, 'the line that wrote to the freed timer', found);
}
