import { boot, hex } from 'lab';

export function limits() {
  const machine = boot();
  machine.run('set $demo = kmem_cache_create("like_demo", 256, 0, 0, NULL)');
  for (const member of ['cpu_partial_slabs', 'min_partial'])
    machine.expectAnswer(member, machine.value<number>(`$demo->${member}`), `demo's ${member}`);
}

/** `limit` is the member of the cache that the learner's function is told. */
function expectPath(prepare: string, path: string, limit?: string) {
  const machine = boot();
  for (const size of [256, 96, 5000]) {
    machine.run(`set $cache = kmem_cache_create("path_${size}", ${size}, 0, 0, NULL)`);
    const { address, slabinfo } = machine.cache(`path_${size}`);
    const limits = limit ? [machine.value<number>(`$cache->${limit}`)] : [];
    const object = machine.call<bigint>(prepare, address, slabinfo!.objects_per_slab, ...limits).value;
    const isLive = machine.live().some((live) => live.address === object && live.cache === address);
    machine.expect(
      isLive,
      `${prepare} to return an allocated object of its cache`,
      'it returned something else, or a freed one',
    );
    const [free] = machine.run(`call kmem_cache_free($cache, ${hex(object)})`).operations;
    const cache = `with ${slabinfo!.objects_per_slab} objects in a slab${limit ? ` and ${limit} ${limits[0]}` : ''}`;
    machine.expect(free.path === path, `the free to take the path "${path}", ${cache}`, `it took "${free.path}"`, free);
  }
}

export const frozen = () => expectPath('for_frozen', 'frozen slab');
export const adopt = () => expectPath('for_cpu_partial', 'CPU partial');
export const drain = () => expectPath('for_drain', 'drain', 'cpu_partial_slabs');
export const discard = () => expectPath('for_discard', 'discard', 'min_partial');
