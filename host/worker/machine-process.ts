/** The main thread of the machine's process. It stays free to hear Stop while the machine's thread is busy. */
import type { ToProcess } from './messages';
import { ThreadLink } from './thread-link';

let link: ThreadLink | undefined;

process.on('message', (message: ToProcess) => {
  if (message.type === 'start') link = new ThreadLink(message.settings, (reply) => process.send?.(reply));
  else if (message.type === 'request') link?.send(message.request);
  else link?.interrupt();
});

// A terminal sends Ctrl-C to every process of the job. The client decides what it means.
process.on('SIGINT', () => undefined);

// An orderly exit would wait for the thread, which may never stop.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
