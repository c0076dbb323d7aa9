import { SLAB_ACCOUNT, SLAB_HWCACHE_ALIGN, SLAB_MEM_SPREAD, SLAB_PANIC, SLAB_RECLAIM_ACCOUNT } from '../mm/slab-flags';

export interface BootCache {
  name: string;
  size: number;
  align?: number;
  flags?: number;
  /** The offset and size of the region that may be copied to and from user space. */
  usercopy?: [number, number];
  /** The name of its constructor. */
  ctor?: string;
  /** How many objects are allocated at boot, and how many of those a shrinker can free. */
  objects?: number;
  unused?: number;
}

const ACCOUNTED = SLAB_PANIC | SLAB_ACCOUNT;
const FILE_SYSTEM = ACCOUNTED | SLAB_RECLAIM_ACCOUNT | SLAB_MEM_SPREAD;

/** The caches that the reference kernel makes as it boots, in its order, since that decides what merges with what. */
export const BOOT_CACHES: readonly BootCache[] = [
  { name: 'mm_struct', size: 896, flags: ACCOUNTED | SLAB_HWCACHE_ALIGN, usercopy: [328, 384], objects: 3 },
  { name: 'cred_jar', size: 160, flags: ACCOUNTED | SLAB_HWCACHE_ALIGN, objects: 24 },
  { name: 'task_struct', size: 2944, align: 64, flags: ACCOUNTED, usercopy: [2000, 512], objects: 14 },
  { name: 'dentry', size: 192, align: 8, flags: FILE_SYSTEM, usercopy: [56, 32], objects: 96, unused: 64 },
  { name: 'inode_cache', size: 568, flags: FILE_SYSTEM, ctor: 'init_once', objects: 48, unused: 24 },
];
