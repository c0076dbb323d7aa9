// Each CPU keeps 200 blocks of mixed sizes, and replaces one at random 500 times.
import { GFP_KERNEL, for_each_online_cpu, get_random_u32_below, kfree, kmalloc, work_on_cpu } from 'linux';

const allocate = (): bigint => kmalloc(20 + get_random_u32_below(600), GFP_KERNEL);

for (const cpu of for_each_online_cpu()) {
  work_on_cpu(cpu, () => {
    const blocks = Array.from({ length: 200 }, allocate);
    for (let turn = 0; turn < 500; turn++) {
      const index = get_random_u32_below(blocks.length);
      kfree(blocks[index]);
      blocks[index] = allocate();
    }
  });
}
