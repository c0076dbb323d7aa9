import { EINVAL, ENOMEM, GFP_KERNEL, kfree, kmalloc, kstrdup, memset, module_exit } from 'linux';

export const answers = {
  // Task 1
  active_objs: null,
  // Task 2
  leaking_function: null,
};

// Task 3
export function parse(length: number): number {
  const header = kmalloc(32, GFP_KERNEL);
  if (!header) return -ENOMEM;
  const body = kmalloc(length, GFP_KERNEL);
  if (!body) return -ENOMEM;

  if (length % 4 !== 0) {
    kfree(header);
    return -EINVAL;
  }
  memset(body, 0, length);

  kfree(body);
  kfree(header);
  return 0;
}

let label = 0n;

// Task 4
export function set_label(text: string): number {
  const copy = kstrdup(text, GFP_KERNEL);
  if (!copy) return -ENOMEM;
  label = copy;
  return 0;
}

module_exit(() => kfree(label));
