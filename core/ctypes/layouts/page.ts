import type { KernelVersion } from '../../machine/config';

/** Until Linux 5.17, a slab was described by members of `struct page` itself. */
const SLAB_IN_PAGE = `
  struct {
    union { struct list_head slab_list; struct { struct page *next; int pages; int pobjects; }; };
    struct kmem_cache *slab_cache;
    void *freelist;
    union {
      void *s_mem;
      unsigned long counters;
      struct { unsigned int inuse : 16; unsigned int objects : 15; unsigned int frozen : 1; };
    };
  };`;

const PAGE_5_10 = `
enum kmalloc_cache_type { KMALLOC_NORMAL, KMALLOC_RECLAIM, KMALLOC_DMA, NR_KMALLOC_TYPES };
struct page {
  unsigned long flags;
  union {
    struct { struct list_head lru; struct address_space *mapping; unsigned long index; unsigned long private; };
    struct { dma_addr_t dma_addr; };
    ${SLAB_IN_PAGE}
    struct {
      unsigned long compound_head;
      unsigned char compound_dtor;
      unsigned char compound_order;
      atomic_t compound_mapcount;
      unsigned int compound_nr;
    };
    struct { unsigned long _compound_pad_1; atomic_t hpage_pinned_refcount; struct list_head deferred_list; };
    struct {
      unsigned long _pt_pad_1;
      pgtable_t pmd_huge_pte;
      unsigned long _pt_pad_2;
      union { struct mm_struct *pt_mm; atomic_t pt_frag_refcount; };
      spinlock_t ptl;
    };
    struct { struct dev_pagemap *pgmap; void *zone_device_data; };
    struct callback_head callback_head;
  };
  union { atomic_t _mapcount; unsigned int page_type; unsigned int active; int units; };
  atomic_t _refcount;
  union { struct mem_cgroup *mem_cgroup; struct obj_cgroup **obj_cgroups; };
};`;

const PAGE_6_1 = `
enum kmalloc_cache_type { KMALLOC_NORMAL, KMALLOC_CGROUP, KMALLOC_RECLAIM, KMALLOC_DMA, NR_KMALLOC_TYPES };
struct page {
  unsigned long flags;
  union {
    struct {
      union {
        struct list_head lru;
        struct { void *__filler; unsigned int mlock_count; };
        struct list_head buddy_list;
        struct list_head pcp_list;
      };
      struct address_space *mapping;
      unsigned long index;
      unsigned long private;
    };
    struct {
      unsigned long pp_magic;
      struct page_pool *pp;
      unsigned long _pp_mapping_pad;
      unsigned long dma_addr;
      union { unsigned long dma_addr_upper; atomic_long_t pp_frag_count; };
    };
    struct {
      unsigned long compound_head;
      unsigned char compound_dtor;
      unsigned char compound_order;
      atomic_t compound_mapcount;
      atomic_t compound_pincount;
      unsigned int compound_nr;
      unsigned long _private_1;
    };
    struct { unsigned long _compound_pad_1; unsigned long _compound_pad_2; struct list_head deferred_list; };
    struct {
      unsigned long _pt_pad_1;
      pgtable_t pmd_huge_pte;
      unsigned long _pt_pad_2;
      union { struct mm_struct *pt_mm; atomic_t pt_frag_refcount; atomic_t pt_share_count; };
      spinlock_t ptl;
    };
    struct { struct dev_pagemap *pgmap; void *zone_device_data; };
    struct callback_head callback_head;
  };
  union { atomic_t _mapcount; unsigned int page_type; };
  atomic_t _refcount;
  unsigned long memcg_data;
};`;

const PAGE_FLAGS = `
enum pageflags {
  PG_locked, PG_referenced, PG_uptodate, PG_dirty, PG_lru, PG_active, PG_workingset, PG_waiters, PG_error, PG_slab,
  PG_owner_priv_1, PG_arch_1, PG_reserved, PG_private, PG_private_2, PG_writeback, PG_head, PG_mappedtodisk,
  PG_reclaim, PG_swapbacked, PG_unevictable, PG_mlocked, PG_arch_2, __NR_PAGEFLAGS,
  PG_readahead = 18, PG_anon_exclusive = 17, PG_checked = 10, PG_swapcache = 10, PG_fscache = 14, PG_pinned = 10,
  PG_savepinned = 3, PG_foreign = 10, PG_xen_remapped = 10, PG_slob_free = 13, PG_double_map = 6, PG_isolated = 18,
  PG_reported = 2
};`;

export function pageTypes(version: KernelVersion): string {
  return PAGE_FLAGS + (version === '5.10' ? PAGE_5_10 : PAGE_6_1);
}
