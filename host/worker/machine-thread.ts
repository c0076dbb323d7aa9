/** The thread that runs the machine. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadCompiler } from './lazy-compiler';
import { serveMachine } from './machine';
import type { ToWorker, WorkerData } from './messages';
import { Signals } from './signals';

/** Somebody at a prompt will load a module sooner or later. The compiler is fetched once they have been idle this long. */
const PRELOAD_DELAY_MS = 300;

const port = parentPort as MessagePort;
const { settings, signals } = workerData as WorkerData;
const serve = serveMachine(settings, new Signals(signals), (message) => port.postMessage(message));
const preload = settings.batch ? undefined : setTimeout(loadCompiler, PRELOAD_DELAY_MS);

port.on('message', async (request: ToWorker) => {
  await serve(request);
  preload?.refresh();
});
