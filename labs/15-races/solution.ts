import { DEFINE_MUTEX, GFP_KERNEL, kzalloc, mutex_lock, mutex_unlock, write_u32 } from 'linux';
import { DECLARE_COMPLETION, complete, complete_all, wait_for_completion } from 'linux';
import { for_each_online_cpu, kthread_run_on_cpu } from 'linux';

export const answers = {
  // Task 1
  tid_growth: 5,
  // Task 2
  aba: `
    tbreak slab_alloc_node
    call kmem_cache_alloc(track, GFP_KERNEL)
    step
    interrupt $a = kmem_cache_alloc(track, GFP_ATOMIC)
    interrupt kmem_cache_alloc(track, GFP_ATOMIC)
    interrupt kmem_cache_free(track, $a)
    continue
  `,
  // Task 3
  two_cpus: `
    tbreak __slab_free
    call kmem_cache_free(track, first)
    step
    thread 2
    call kmem_cache_free(track, second)
    continue
  `,
};

let table = 0n;
const table_lock = DEFINE_MUTEX();

// Task 4
export function get_table(): bigint {
  mutex_lock(table_lock);
  if (!table) {
    const fresh = kzalloc(1024, GFP_KERNEL);
    for (let i = 0; i < 32; i++) write_u32(fresh + BigInt(512 + 4 * i), i * i);
    table = fresh;
  }
  mutex_unlock(table_lock);
  return table;
}

const go = DECLARE_COMPLETION();
const finished = DECLARE_COMPLETION();

/** Signs in, in the CPU's own place in the table. */
function worker(cpu: number): void {
  wait_for_completion(go);
  const place = get_table() + BigInt(4 * cpu);
  write_u32(place, 1);
  complete(finished);
}

/** Runs a worker on each CPU, all at once, and waits for them all. */
export function start_workers(): void {
  const cpus = for_each_online_cpu();
  for (const cpu of cpus) kthread_run_on_cpu(worker, cpu, cpu, 'worker/%u');
  complete_all(go);
  for (let left = cpus.length; left > 0; left--) wait_for_completion(finished);
}
