import type { Kernel } from '../../kernel/kernel';

/** The allocators are written with Linux 6.1's names. In 5.10 a slab is still a `struct page`, and is called so. */
const IN_5_10 = new Map([
  ['slab', 'page'],
  ['partial_slab', 'partial_page'],
  ['kfree:object', 'x'],
]);

/** What this kernel's source calls an argument or a local of one of its functions. */
export function nameInSource({ config }: Kernel, fn: string, name: string): string {
  return config.kernel === '5.10' ? (IN_5_10.get(`${fn}:${name}`) ?? IN_5_10.get(name) ?? name) : name;
}
