// A cache whose constructor writes 7 into each object, and counts its calls.
import { kmem_cache_create, write_u32 } from 'linux';

export let constructed = 0;

function seven(object: bigint): void {
  write_u32(object, 7);
  constructed++;
}

export const sevens = kmem_cache_create('sevens', 128, 0, 0, seven);
