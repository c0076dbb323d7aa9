// This lab is done in the console. Put what you find here: text in quotes, numbers without.
export const answers = {
  // Task 1
  first_cache: null,
  // Task 2
  taken_by_hand: null,
  // Task 3
  commands: `
  `,
  // Task 4
  slab_state: null,
};
