import { boot, hex } from 'lab';

const MACHINES = [{}, { cpus: 6, nodes: 2 }, { cpus: 4, nodes: 4 }];

export function place() {
  for (const settings of MACHINES) {
    const machine = boot(settings);
    for (let cpu = machine.cpus - 1; cpu >= 0; cpu--) {
      const call = machine.call<bigint>('queue_for', cpu);
      const wanted = machine.value<number>(`cpu_to_node(${cpu})`);
      const { node, cache } = machine.page(call.value);
      machine.expect(cache === machine.cache('queue').address, 'an object of the queue cache', 'it is from elsewhere');
      machine.expect(
        node === wanted,
        `CPU ${cpu}'s queue on node ${wanted}`,
        `it is on node ${node}`,
        call.operations[0],
      );
    }
  }
}

export function thrash() {
  for (const [index, settings] of MACHINES.entries()) {
    const machine = boot(settings);
    const count = 20 + 7 * index;
    const { decisions, operations } = machine.call('stock', count);
    for (let node = 0; node < machine.nodes; node++) {
      const there = machine.live().filter(({ address }) => machine.page(address).node === node).length;
      machine.expect(there === count, `${count} queues on node ${node}`, `there are ${there}`);
    }
    const mismatches = decisions['slub.alloc.node_mismatch'] ?? 0;
    machine.expect(
      mismatches <= machine.nodes,
      `at most ${machine.nodes} node mismatches`,
      `there were ${mismatches}`,
      operations[2],
    );
  }
}

export function remote() {
  const machine = boot();
  machine.run('set $cache = kmem_cache_create("quad", 8192, 0, 0, NULL)');
  const allocate = () => machine.value<bigint>('kmem_cache_alloc($cache, GFP_KERNEL)');
  const [first] = Array.from({ length: 5 }, allocate);
  const freed = machine.run(`thread 4\ncall kmem_cache_free($cache, ${hex(first)})`);
  const partialOf = (cpu: number) =>
    machine.value(`((struct kmem_cache_cpu *)((void *)$cache->cpu_slab + __per_cpu_offset[${cpu}]))->partial`);
  const holder = [0, 1, 2, 3].findIndex((cpu) => partialOf(cpu) === machine.page(first).head);
  machine.expectAnswer('holding_cpu', holder, 'the CPU that holds the first slab after the free', freed);
  machine.expectAnswer('node_of_object', machine.page(allocate()).node, 'the node of the object that CPU 3 gets');
}
