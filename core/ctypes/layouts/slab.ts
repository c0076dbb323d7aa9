import type { MachineConfig } from '../../machine/config';

/** SLAB's structs. */
export function slabTypes({ options }: MachineConfig): string {
  return `
typedef unsigned char freelist_idx_t;

struct slab {
  unsigned long __page_flags;
  union { struct list_head slab_list; struct callback_head callback_head; };
  struct kmem_cache *slab_cache;
  void *freelist;
  void *s_mem;
  unsigned int active;
  atomic_t __page_refcount;
  unsigned long memcg_data;
};

struct array_cache {
  unsigned int avail;
  unsigned int limit;
  unsigned int batchcount;
  unsigned int touched;
  void *entry[];
};

struct alien_cache { spinlock_t lock; struct array_cache ac; };

struct kmem_cache_node {
  spinlock_t list_lock;
  struct list_head slabs_partial;
  struct list_head slabs_full;
  struct list_head slabs_free;
  unsigned long total_slabs;
  unsigned long free_slabs;
  unsigned long free_objects;
  unsigned int free_limit;
  unsigned int colour_next;
  struct array_cache *shared;
  struct alien_cache **alien;
  unsigned long next_reap;
  int free_touched;
};

struct kmem_cache {
  struct array_cache *cpu_cache;
  unsigned int batchcount;
  unsigned int limit;
  unsigned int shared;
  unsigned int size;
  struct reciprocal_value reciprocal_buffer_size;
  slab_flags_t flags;
  unsigned int num;
  unsigned int gfporder;
  gfp_t allocflags;
  size_t colour;
  unsigned int colour_off;
  unsigned int freelist_size;
  void (*ctor)(void *);
  const char *name;
  struct list_head list;
  int refcount;
  int object_size;
  int align;
  ${options.SLAB_FREELIST_RANDOM ? 'unsigned int *random_seq;' : ''}
  unsigned int useroffset;
  unsigned int usersize;
  struct kmem_cache_node *node[64];
};`;
}
