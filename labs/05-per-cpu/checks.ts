import { boot, hex } from 'lab';

const example = 'busy_cpus.ts';
const MACHINES = [{}, { cpus: 8, nodes: 4, seed: 7 }, { cpus: 3, nodes: 1, seed: 12 }];
const cpuSlab = (cpu: number) => `((struct kmem_cache_cpu *)((void *)jobs->cpu_slab + __per_cpu_offset[${cpu}]))`;
const show = (value: unknown) => (typeof value === 'bigint' ? hex(value) : 'something that is not a pointer');

export function address() {
  for (const settings of MACHINES) {
    const machine = boot({ ...settings, example });
    const given = machine.value(machine.answerText('cpu2'));
    const right = machine.value<bigint>(cpuSlab(2));
    const where = `${hex(right)} on a machine with ${machine.cpus} CPUs`;
    machine.expect(
      given === right,
      `a pointer to CPU 2's kmem_cache_cpu, ${where}`,
      `answers.cpu2 gives ${show(given)}`,
    );
  }
}

export function busiest() {
  const machine = boot({ example });
  const counts = [0, 1, 2, 3].map((cpu) => machine.value<number>(`${cpuSlab(cpu)}->stat[ALLOC_FASTPATH]`));
  const most = Math.max(...counts);
  machine.expectAnswer('busiest_cpu', counts.indexOf(most), 'the CPU, counted from 0, with the most fast allocations');
  machine.expectAnswer('fast_allocations', most, "that CPU's count, just after busy_cpus.ts is loaded");
}

export function next() {
  for (const settings of MACHINES) {
    const machine = boot({ ...settings, example });
    for (let cpu = 0; cpu < machine.cpus; cpu++) {
      machine.run(`thread ${cpu + 1}`);
      const given = machine.value(machine.answerText('next_object'));
      const got = machine.value<bigint>('kmem_cache_alloc(jobs, GFP_KERNEL)');
      machine.expect(
        given === got,
        `${hex(got)}, which CPU ${cpu} allocated next`,
        `answers.next_object gave ${show(given)}`,
      );
    }
  }
}
