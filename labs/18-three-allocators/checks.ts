import { boot, hex } from 'lab';

const ALLOCATORS = ['slob', 'slub', 'slab'] as const;

export function trade() {
  const machines = ALLOCATORS.map((allocator) => boot({ allocator, example: 'workload.ts' }));
  const pages = machines.map((machine) => machine.measure().peakPages);
  const locks = machines.map((machine) => machine.measure().lockAcquisitions);
  const [, slub] = machines;
  slub.expectAnswer(
    'fewest_pages',
    ALLOCATORS[pages.indexOf(Math.min(...pages))],
    'the allocator with the lowest peak',
  );
  slub.expectAnswer('most_locks', ALLOCATORS[locks.indexOf(Math.max(...locks))], 'the one that takes the most locks');
}

export function kernels() {
  const machine = boot();
  const REMOVED_IN = [4, 8, Infinity];
  for (const minor of [1, 6, 12]) {
    const given = machine.answer(`in_6_${minor}`);
    const isRight = Number(given) === REMOVED_IN.filter((removed) => minor < removed).length;
    machine.expect(
      isRight,
      `answers.in_6_${minor} to be the number of allocators in Linux 6.${minor}`,
      `${given} is not it`,
    );
  }
}

export function rounding() {
  for (const allocator of ALLOCATORS) {
    const machine = boot({ allocator });
    const { value, operations } = machine.call<bigint>('make_line');
    const dashes = machine.bytes(value, 120).filter((byte) => byte === 0x2d).length;
    machine.expect(dashes === 120, 'a line of 120 dashes', `it has ${dashes}`);
    const size = machine.value<number>(`ksize(${hex(value)})`);
    machine.expect(
      size >= 120,
      `a block that holds 120 bytes on ${allocator.toUpperCase()}`,
      `it holds ${size}`,
      operations[0],
    );
  }
}

export function pairing() {
  for (const allocator of ALLOCATORS) {
    const machine = boot({ allocator });
    const [taken, given] = machine.call('use_note').operations;
    machine.expect(taken?.kind === 'alloc' && taken.cache, 'use_note to allocate from its cache', 'it did not');
    machine.expectNoLeak('after use_note');
    const expected = `the note to go back to its cache on ${allocator.toUpperCase()}`;
    machine.expect(given.cache === taken.cache, expected, 'it was freed as if kmalloc had made it', given);
  }
}
