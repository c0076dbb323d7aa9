// Takes every free page, then gives back those with even numbers: no two free pages are adjacent.
import { GFP_NOWAIT, __GFP_MEMALLOC, __GFP_NOWARN, __free_page, alloc_page, page_to_pfn } from 'linux';

const EVEN_THE_RESERVE = GFP_NOWAIT | __GFP_MEMALLOC | __GFP_NOWARN;
const taken: bigint[] = [];

for (let page = alloc_page(EVEN_THE_RESERVE); page; page = alloc_page(EVEN_THE_RESERVE)) taken.push(page);

for (const page of taken) {
  if (page_to_pfn(page) % 2 === 0) __free_page(page);
}
