import * as gfp from './gfp';

/** The order in which `%pGg` tries the names: combinations first. */
const PRINT_ORDER = [
  'GFP_HIGHUSER_MOVABLE',
  'GFP_HIGHUSER',
  'GFP_USER',
  'GFP_KERNEL_ACCOUNT',
  'GFP_KERNEL',
  'GFP_NOFS',
  'GFP_ATOMIC',
  'GFP_NOIO',
  'GFP_NOWAIT',
  'GFP_DMA',
  '__GFP_HIGHMEM',
  'GFP_DMA32',
  '__GFP_HIGH',
  '__GFP_ATOMIC',
  '__GFP_IO',
  '__GFP_FS',
  '__GFP_NOWARN',
  '__GFP_RETRY_MAYFAIL',
  '__GFP_NOFAIL',
  '__GFP_NORETRY',
  '__GFP_COMP',
  '__GFP_ZERO',
  '__GFP_NOMEMALLOC',
  '__GFP_MEMALLOC',
  '__GFP_HARDWALL',
  '__GFP_THISNODE',
  '__GFP_RECLAIMABLE',
  '__GFP_MOVABLE',
  '__GFP_ACCOUNT',
  '__GFP_WRITE',
  '__GFP_DIRECT_RECLAIM',
] as const;

/** `GFP_KERNEL|__GFP_ZERO`, as `%pGg` prints. */
export function gfpNames(flags: number): string {
  const names: string[] = [];
  let rest = flags;
  for (const name of PRINT_ORDER) {
    if ((rest & gfp[name]) !== gfp[name]) continue;
    names.push(name);
    rest &= ~gfp[name];
  }
  return [...names, ...(rest ? [`0x${(rest >>> 0).toString(16)}`] : [])].join('|');
}

/** `0xdc0(GFP_KERNEL|__GFP_ZERO)`, as warnings print. */
export function describeGfp(flags: number): string {
  return `0x${(flags >>> 0).toString(16)}(${gfpNames(flags)})`;
}
