// This lab is done in the console. Put what you find here: expressions in quotes, numbers without.
export const answers = {
  // Task 1
  cpu2: null,
  // Task 2
  busiest_cpu: null,
  fast_allocations: null,
  // Task 3
  next_object: null,
};
