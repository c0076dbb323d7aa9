// This lab is done in the console. Put what you find here: text in quotes, numbers without.
export const answers = {
  // Task 1
  first_cache: 'kmem_cache_node',
  // Task 2
  taken_by_hand: 4,
  // Task 3
  commands: `
    reboot --stop
    break bootstrap
    continue
    continue
  `,
  // Task 4
  slab_state: 'PARTIAL',
};
