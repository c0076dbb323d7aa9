// Runs a script, or an earlier recording, on the real kernel under QEMU and prints the recording.
import { readFileSync } from 'node:fs';
import { record } from './recorder';

try {
  if (process.argv.length !== 3) throw new Error('usage: npm run -s record -- FILE');
  const { text, console: lastWords } = await record(readFileSync(process.argv[2], 'utf8'));
  process.stdout.write(text);
  if (lastWords !== undefined) throw new Error(`the kernel stopped early:\n${lastWords}`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
