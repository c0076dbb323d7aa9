// Three parts of a driver keep pointers to its timers. One of those pointers outlives its timer.
import { GFP_KERNEL, kfree, kmalloc, write_u8 } from 'linux';

const timers = Array.from({ length: 3 }, () => kmalloc(96, GFP_KERNEL));
const [receiver, sender, watchdog] = timers;

for (let tick = 0; tick < 40; tick++) timers.push(...timers.splice((tick * tick) % 3, 1));
kfree(timers[0]);

write_u8(receiver + 20n, 1);
write_u8(sender + 20n, 1);
write_u8(watchdog + 20n, 1);

kmalloc(96, GFP_KERNEL);
