// This lab is done in the console. Put what you find here: expressions in quotes, numbers without.
export const answers = {
  // Task 1
  cpu2: '(struct kmem_cache_cpu *)((void *)jobs->cpu_slab + __per_cpu_offset[2])',
  // Task 2
  busiest_cpu: 2,
  fast_allocations: 12,
  // Task 3
  next_object: '((struct kmem_cache_cpu *)((void *)jobs->cpu_slab + __per_cpu_offset[$_thread - 1]))->freelist',
};
