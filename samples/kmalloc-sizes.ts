// kmalloc sizes: what each request is rounded up to.
import {
  GFP_KERNEL, PageSlab, kmalloc, ksize, pr_info, virt_to_head_page,
} from 'linux';

// Try: slab contains blocks[3]
const blocks: bigint[] = [];

for (const size of [1, 24, 65, 100, 129, 200, 1025, 8192, 8193]) {
  const block = kmalloc(size, GFP_KERNEL);
  const source = PageSlab(virt_to_head_page(block))
    ? 'a slab'
    : 'whole pages';
  pr_info(
    'kmalloc(%4d) has room for %5zu, from %s\n',
    size,
    ksize(block),
    source,
  );
  blocks.push(block);
}
