import { ENOMEM, GFP_ATOMIC, GFP_KERNEL, kfree, kmalloc, kmalloc_array, read_u64, write_u64 } from 'linux';
import { module_exit, module_init, register_shrinker, type shrinker, unregister_shrinker } from 'linux';
import { DEFINE_SPINLOCK, LIST_HEAD, list_add_tail, spin_lock_irqsave, spin_unlock_irqrestore } from 'linux';

export const answers = {
  // Task 1
  slabs_keeping_16th: 100,
  slabs_keeping_32nd: 50,
};

const thumbnails: bigint[] = [];

export function remember(count: number): number {
  for (let i = 0; i < count; i++) {
    const thumbnail = kmalloc(4096, GFP_KERNEL);
    if (!thumbnail) return -ENOMEM;
    thumbnails.push(thumbnail);
  }
  return 0;
}

// Task 2
const thumbnail_shrinker: shrinker = {
  count_objects() {
    return thumbnails.length;
  },
  scan_objects(_self, control) {
    const oldest = thumbnails.splice(0, control.nr_to_scan);
    for (const thumbnail of oldest) kfree(thumbnail);
    return oldest.length;
  },
};

module_init(() => {
  return register_shrinker(thumbnail_shrinker, 'thumbnails');
});

module_exit(() => {
  unregister_shrinker(thumbnail_shrinker);
  for (const thumbnail of thumbnails) kfree(thumbnail);
});

const events = LIST_HEAD();
const events_lock = DEFINE_SPINLOCK();

// Task 3
export function log_event(): number {
  const flags = spin_lock_irqsave(events_lock);
  const event = kmalloc(2048, GFP_ATOMIC);
  if (event) list_add_tail(event, events);
  spin_unlock_irqrestore(events_lock, flags);
  return event ? 0 : -ENOMEM;
}

// Task 4
export function make_ring(count: number): bigint {
  const ring = kmalloc_array(count, 8, GFP_KERNEL);
  if (!ring) return 0n;
  for (let i = 0; i < count; i++) {
    const buffer = kmalloc(512, GFP_KERNEL);
    if (!buffer) {
      while (i-- > 0) kfree(read_u64(ring + BigInt(8 * i)));
      kfree(ring);
      return 0n;
    }
    write_u64(ring + BigInt(8 * i), buffer);
  }
  return ring;
}
