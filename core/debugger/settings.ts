/** What `set` changes, under gdb's own names. `Infinity` is `unlimited`. */
export const DEFAULT_SETTINGS = {
  'print address': true,
  'print array': false,
  'print array-indexes': false,
  'print elements': 200,
  'print max-depth': 20,
  'print null-stop': false,
  'print pretty': false,
  'print repeats': 10,
  'print symbol': true,
  'print union': true,
  'input-radix': 10,
  'output-radix': 10,
};

export type Settings = typeof DEFAULT_SETTINGS;
