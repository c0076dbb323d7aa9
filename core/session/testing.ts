/** The module that the session's tests debug. They refer to its lines by number. */
export const DEMO = `import * as k from 'linux';
const cache = k.kmem_cache_create('demo', 200, 0, k.SLAB_HWCACHE_ALIGN, null);
let object = 0n;
let total = 0;
k.module_init(() => {
  object = k.kmem_cache_alloc(cache, k.GFP_KERNEL);
  k.pr_info('loaded\\n');
});
function twice(n: number) {
  const result = n * 2;
  return result;
}
export function churn(n: number) {
  for (let i = 0; i < n; i++) {
    const p = k.kmem_cache_alloc(cache, k.GFP_KERNEL);
    total += twice(i);
    k.kmem_cache_free(cache, p);
  }
  k.pr_info('churned %d\\n', n);
  return total;
}
export function damage() {
  k.kmem_cache_free(cache, object);
  k.write_u64(object + 96n, 0x4141414141414141n);
  k.pr_info('damaged\\n');
}
export function remote() {
  k.work_on_cpu(1, () => k.kmem_cache_free(cache, object));
}
export function spin() {
  for (;;) {}
}
export function chatter() {
  for (;;) k.pr_info('%s\\n', 'x'.repeat(900));
}
export function hoard(n: number) {
  for (let i = 0; i < n; i++) object = k.kmem_cache_alloc(cache, k.GFP_KERNEL);
}
export function wild() {
  k.read_u64(0x6b6b6b6b6b6b6b6bn);
}
`;

/** Hides what depends on the kernel's layout: addresses and times. */
export function masked(text: string): string {
  return text.replace(/0x[\da-f]{16}/g, 'ADDR').replace(/\[ *\d+\.\d{6}\]/g, '[T]');
}
