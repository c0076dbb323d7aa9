/** SLOB's structs. Its `struct slab` describes one page, whatever lives in it. */
export const SLOB_TYPES = `
typedef s16 slobidx_t;
typedef struct slob_block { slobidx_t units; } slob_t;

struct slob_rcu { struct callback_head head; int size; };

struct slab {
  unsigned long __page_flags;
  struct list_head slab_list;
  void *__unused_1;
  void *freelist;
  long units;
  unsigned int __unused_2;
  atomic_t __page_refcount;
  unsigned long memcg_data;
};

struct kmem_cache {
  unsigned int object_size;
  unsigned int size;
  unsigned int align;
  slab_flags_t flags;
  unsigned int useroffset;
  unsigned int usersize;
  const char *name;
  int refcount;
  void (*ctor)(void *);
  struct list_head list;
};`;
