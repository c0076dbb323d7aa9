import { __GFP_ZERO } from '../../../mm/gfp';
import { kvfree, kvmalloc, kvmalloc_array, kvmalloc_node, kvzalloc } from '../../../mm/util';
import { is_vmalloc_addr, vfree, vmalloc, vmalloc_node, vmalloc_to_page, vzalloc } from '../../../mm/vmalloc';
import { type Api, call, query } from '../entries';

export const VMALLOC = {
  vmalloc: call('void *(unsigned long size)', vmalloc),
  vzalloc: call('void *(unsigned long size)', vzalloc),
  vmalloc_node: call('void *(unsigned long size, int node)', vmalloc_node),
  vfree: call('void (const void *addr)', vfree),
  is_vmalloc_addr: query('bool (const void *x)', (_k, address) => is_vmalloc_addr(address)),
  vmalloc_to_page: call('struct page *(const void *addr)', vmalloc_to_page),
  kvmalloc: call('void *(size_t size, gfp_t flags)', kvmalloc),
  kvmalloc_node: call('void *(size_t size, gfp_t flags, int node)', kvmalloc_node),
  kvzalloc: call('void *(size_t size, gfp_t flags)', kvzalloc),
  kvmalloc_array: call('void *(size_t n, size_t size, gfp_t flags)', kvmalloc_array),
  kvcalloc: call('void *(size_t n, size_t size, gfp_t flags)', (k, n, size, flags) =>
    kvmalloc_array(k, n, size, flags | __GFP_ZERO),
  ),
  kvfree: call('void (const void *addr)', kvfree),
} satisfies Partial<Api>;
