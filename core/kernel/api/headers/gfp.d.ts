declare module 'linux' {
  /** The usual flags: the caller may sleep while memory is reclaimed. */
  export const GFP_KERNEL: gfp_t;
  /** `GFP_KERNEL`, charged to a memory cgroup: kmalloc uses its `kmalloc-cg` caches. */
  export const GFP_KERNEL_ACCOUNT: gfp_t;
  /** Never sleeps, and may use the reserve. For interrupts and code that holds a spinlock. */
  export const GFP_ATOMIC: gfp_t;
  /** Never sleeps, and may not use the reserve. */
  export const GFP_NOWAIT: gfp_t;
  /** May sleep, but reclaim must not call into file systems. */
  export const GFP_NOFS: gfp_t;
  /** May sleep, but reclaim must not start any I/O. */
  export const GFP_NOIO: gfp_t;
  /** For memory that user space will use and the kernel can reach. */
  export const GFP_USER: gfp_t;
  /** For user pages. The slab allocators refuse it. */
  export const GFP_HIGHUSER: gfp_t;
  /** For user pages that can be migrated. The slab allocators refuse it. */
  export const GFP_HIGHUSER_MOVABLE: gfp_t;
  /** Memory from the first 16 MiB. */
  export const GFP_DMA: gfp_t;
  /** Pages from below 4 GiB. kmalloc has no caches for it. */
  export const GFP_DMA32: gfp_t;
  /** Selects the DMA zone. */
  export const __GFP_DMA: gfp_t;
  /** Selects the DMA32 zone. */
  export const __GFP_DMA32: gfp_t;
  /** Allows high memory, of which x86-64 has none. */
  export const __GFP_HIGHMEM: gfp_t;
  /** The pages can be migrated. */
  export const __GFP_MOVABLE: gfp_t;
  /** A shrinker can free the memory: kmalloc uses its `kmalloc-rcl` caches. */
  export const __GFP_RECLAIMABLE: gfp_t;
  /** May use part of the reserve. */
  export const __GFP_HIGH: gfp_t;
  /** The caller cannot sleep, and may use more of the reserve. */
  export const __GFP_ATOMIC: gfp_t;
  /** Reclaim may start I/O. */
  export const __GFP_IO: gfp_t;
  /** Reclaim may call into file systems. */
  export const __GFP_FS: gfp_t;
  /** Fills the memory with zeros. */
  export const __GFP_ZERO: gfp_t;
  /** The caller may sleep to reclaim memory itself. */
  export const __GFP_DIRECT_RECLAIM: gfp_t;
  /** May wake the background reclaimer. */
  export const __GFP_KSWAPD_RECLAIM: gfp_t;
  /** Both kinds of reclaim. */
  export const __GFP_RECLAIM: gfp_t;
  /** The caller will dirty the page. */
  export const __GFP_WRITE: gfp_t;
  /** Fails without a warning in the log. */
  export const __GFP_NOWARN: gfp_t;
  /** Tries hard, but may fail. */
  export const __GFP_RETRY_MAYFAIL: gfp_t;
  /** Must not fail. */
  export const __GFP_NOFAIL: gfp_t;
  /** Gives up early. */
  export const __GFP_NORETRY: gfp_t;
  /** May use all of the reserve. */
  export const __GFP_MEMALLOC: gfp_t;
  /** May use none of the reserve. */
  export const __GFP_NOMEMALLOC: gfp_t;
  /** Makes the pages one compound page. */
  export const __GFP_COMP: gfp_t;
  /** Stays inside the cpuset. */
  export const __GFP_HARDWALL: gfp_t;
  /** Fails rather than use another node. */
  export const __GFP_THISNODE: gfp_t;
  /** Charges the memory to a cgroup. */
  export const __GFP_ACCOUNT: gfp_t;

  /** Allocates 2^`order` adjacent pages. Returns the first one's `struct page *`, or NULL. */
  export function alloc_pages(flags: gfp_t, order: Integer): Pointer;
  /** `alloc_pages`, from `node` if it can. */
  export function alloc_pages_node(node: Integer, flags: gfp_t, order: Integer): Pointer;
  /** Allocates one page. Returns its `struct page *`, or NULL. */
  export function alloc_page(flags: gfp_t): Pointer;
  /** Frees what `alloc_pages` returned. */
  export function __free_pages(page: PointerArgument, order: Integer): void;
  /** Frees what `alloc_page` returned. */
  export function __free_page(page: PointerArgument): void;
  /** Allocates 2^`order` adjacent pages. Returns the address of their memory, or NULL. */
  export function __get_free_pages(flags: gfp_t, order: Integer): Pointer;
  /** Allocates one page. Returns the address of its memory, or NULL. */
  export function __get_free_page(flags: gfp_t): Pointer;
  /** `__get_free_page`, filled with zeros. */
  export function get_zeroed_page(flags: gfp_t): Pointer;
  /** Frees what `__get_free_pages` returned. */
  export function free_pages(address: PointerArgument, order: Integer): void;
  /** Frees what `__get_free_page` returned. */
  export function free_page(address: PointerArgument): void;
}
