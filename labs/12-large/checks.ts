import { type Machine, boot, hex } from 'lab';

export function pages() {
  const machine = boot();
  const block = machine.value<number>('ksize(kmalloc(40000, GFP_KERNEL))');
  machine.expectAnswer('kmalloc_pages', block / 4096, 'the pages that kmalloc(40000) takes');
  const areas = machine.run('call vmalloc(40000)\ncat /proc/vmallocinfo').output;
  machine.expectAnswer(
    'vmalloc_pages',
    Number(areas.match(/(?<=pages=)\d+/g)!.at(-1)),
    'the pages that vmalloc(40000) takes',
  );
}

export function head() {
  const machine = boot();
  for (const [size, index] of [
    [10000, 3],
    [100000, 17],
    [100000, 0],
    [64, 0],
  ]) {
    const address = machine.value<bigint>(`kmalloc(${size}, GFP_KERNEL)`) + BigInt(index * 4096);
    const { value } = machine.call<bigint>('head_of', machine.value<bigint>(`virt_to_page(${hex(address)})`));
    const right = machine.page(address).head;
    machine.expect(
      value === right,
      `${hex(right)} for page ${index} of kmalloc(${size})`,
      `head_of returned ${hex(value)}`,
    );
  }
}

/** Makes a buffer and frees it. Returns whether it came from vmalloc. */
function useBuffer(machine: Machine, size: number, when: string) {
  const call = machine.call<bigint>('buffer_new', size);
  const given = call.operations.find(({ address }) => address && address === call.value);
  machine.expect(
    given && given.size >= size,
    `a buffer of ${size} bytes ${when}`,
    given ? 'it is too small' : 'there is none',
  );
  const isVirtual = machine.value(`is_vmalloc_addr(${hex(call.value)})`);
  const freed = machine.call('buffer_free', call.value).operations.some(({ address }) => address === call.value);
  machine.expect(freed, 'buffer_free to free the buffer', 'it is still allocated', given);
  return isVirtual;
}

export function buffer() {
  const fresh = boot();
  const fragmented = boot({ example: 'fragment.ts' });
  for (const size of [100000, 30000]) {
    fresh.expect(
      !useBuffer(fresh, size, 'on a fresh machine'),
      'adjacent pages on a fresh machine',
      'they came from vmalloc',
    );
    useBuffer(fragmented, size, 'when memory is fragmented');
  }
}
