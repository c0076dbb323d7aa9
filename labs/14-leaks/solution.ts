import { EINVAL, ENOMEM, GFP_KERNEL, kfree, kmalloc, kstrdup, memset, module_exit } from 'linux';

export const answers = {
  // Task 1
  active_objs: 64,
  // Task 2
  leaking_function: 'retransmit',
};

// Task 3
export function parse(length: number): number {
  const header = kmalloc(32, GFP_KERNEL);
  if (!header) return -ENOMEM;
  const body = kmalloc(length, GFP_KERNEL);

  let error = 0;
  if (!body) error = -ENOMEM;
  else if (length % 4 !== 0) error = -EINVAL;
  else memset(body, 0, length);

  kfree(body);
  kfree(header);
  return error;
}

let label = 0n;

// Task 4
export function set_label(text: string): number {
  const copy = kstrdup(text, GFP_KERNEL);
  if (!copy) return -ENOMEM;
  kfree(label);
  label = copy;
  return 0;
}

module_exit(() => kfree(label));
