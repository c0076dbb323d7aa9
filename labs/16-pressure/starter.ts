import { ENOMEM, GFP_ATOMIC, GFP_KERNEL, kfree, kmalloc, kmalloc_array, read_u64, write_u64 } from 'linux';
import { module_exit, module_init, register_shrinker, type shrinker, unregister_shrinker } from 'linux';
import { DEFINE_SPINLOCK, LIST_HEAD, list_add_tail, spin_lock_irqsave, spin_unlock_irqrestore } from 'linux';

export const answers = {
  // Task 1
  slabs_keeping_16th: null,
  slabs_keeping_32nd: null,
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
    return 0;
  },
  scan_objects(_self, control) {
    // Free up to control.nr_to_scan thumbnails, and return how many you freed.
    return 0;
  },
};

module_init(() => {
  return 0;
});

module_exit(() => {
  for (const thumbnail of thumbnails) kfree(thumbnail);
});

const events = LIST_HEAD();
const events_lock = DEFINE_SPINLOCK();

// Task 3
export function log_event(): number {
  const flags = spin_lock_irqsave(events_lock);
  const event = kmalloc(2048, GFP_KERNEL);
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
    if (!buffer) return 0n;
    write_u64(ring + BigInt(8 * i), buffer);
  }
  return ring;
}
