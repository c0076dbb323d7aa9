/** The machine's thread. It answers one request at a time; `MachineClient` is the other end. */
import { setFlagsFromString } from 'node:v8';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Supervisor } from '../../core/debugger/execution/watchdog';
import type { RequestName } from '../../core/protocol';
import { Session } from '../../core/session/session';
import type { WorkerContext } from './context';
import { handlerFinder } from './handlers';
import { compile, loadCompiler, mayCompile } from './lazy-compiler';
import type { FromWorker, ToWorker, WorkerData } from './messages';
import { Outbox } from './outbox';
import { Signals } from './signals';
import { TabsAndFolder } from './user-files';

// A pattern for grep such as (.*)*x then takes linear time, where it would have to be killed.
setFlagsFromString('--enable-experimental-regexp-engine-on-excessive-backtracks');

const port = parentPort as MessagePort;
const { settings, signals: buffer } = workerData as WorkerData;
const post = (message: FromWorker): void => port.postMessage(message);

const signals = new Signals(buffer);
const outbox = new Outbox((event) => post({ type: 'event', event }));
const files = new TabsAndFolder(settings);
const supervisor: Supervisor = {
  interrupted: () => signals.interruptedAt > 0,
  setDeadline: (time) => (signals.deadline = time),
  progress: (step, target) => outbox.progress(step, target),
};

let session: Session | undefined;
const context: WorkerContext = {
  // Grading and comparing open machines of their own, and need not wait for this one to boot.
  get session() {
    return (session ??= new Session(
      { ...settings, write: (output) => outbox.write(output) },
      { compile, files, supervisor },
    ));
  },
  settings,
  supervisor,
  openSession: (options) => new Session(options, { compile, supervisor }),
};
const findHandler = handlerFinder(context, files);

let lastState = '';

function announceState(): void {
  const state = session?.state();
  const text = JSON.stringify(state);
  if (state && text !== lastState) post({ type: 'event', event: { type: 'state', state } });
  lastState = text;
}

async function answer(name: RequestName, params: unknown): Promise<FromWorker> {
  try {
    if (mayCompile(name, params)) await loadCompiler();
    const handler = await findHandler(name);
    outbox.begin();
    return { type: 'result', result: await handler(params) };
  } catch (error) {
    return { type: 'failure', reason: error instanceof Error ? error.message : String(error) };
  }
}

port.on('message', async ({ name, params }: ToWorker) => {
  const reply = await answer(name, params);
  outbox.flush();
  announceState();
  post(reply);
  // Somebody at a prompt will load a module sooner or later, and should not have to wait then.
  if (!settings.batch) await loadCompiler();
});
