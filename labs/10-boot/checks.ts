import { boot } from 'lab';

export function first() {
  const machine = boot();
  const stopped = machine.run('reboot --stop\ntbreak create_boot_cache\ncontinue');
  const name = machine.run('printf "%s", name').output;
  machine.expectAnswer('first_cache', name, 'the name given to the first call of create_boot_cache', stopped);
}

export function by_hand() {
  const machine = boot({ cpus: 8, nodes: 4 });
  machine.run('reboot --stop');
  const count = machine.run('continue').decisions['slub.boot.first_node'] ?? 0;
  machine.expectAnswer('taken_by_hand', count, 'the number of calls of early_kmem_cache_node_alloc');
}

export function halfway() {
  for (const settings of [{}, { cpus: 1 }, { cpus: 8, nodes: 4 }]) {
    const machine = boot(settings);
    machine.run(machine.answerText('commands'));
    const stack = machine.stack();
    const place = stack.length > 0 ? `it is stopped in ${stack[0]}` : 'it is not stopped';
    machine.expect(stack.includes('bootstrap'), 'the machine to be stopped inside bootstrap', place);
    const isStatic = (name: string) => machine.value(`${name} == &boot_${name}`);
    machine.expect(!isStatic('kmem_cache'), 'kmem_cache to lead to a real object', 'it still leads to boot_kmem_cache');
    machine.expect(isStatic('kmem_cache_node'), 'kmem_cache_node to lead to its static struct', 'it has moved');
  }
}

export function state() {
  const machine = boot();
  machine.run('reboot --stop\nbreak bootstrap\ncontinue\ncontinue');
  machine.expectAnswer('slab_state', machine.run('output slab_state').output, 'the name of the state at that moment');
}
