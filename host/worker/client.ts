import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { MachineConnection, MachineEvent, Params, RequestName, Result } from '../../core/protocol';
import { workerFile } from '../files/locations';
import type { FromWorker, ToWorker, WorkerData, WorkerSettings } from './messages';
import { Signals } from './signals';
import { RESOURCE_LIMITS, WATCH_INTERVAL_MS, crashReason, reasonToKill } from './supervision';

interface Pending extends ToWorker {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Owns the worker that runs the machine: hands it one request at a time, and replaces it if it hangs or dies. */
export class MachineClient implements MachineConnection {
  private readonly signals = new Signals();
  private readonly listeners = new Set<(event: MachineEvent) => void>();
  private readonly queue: Pending[] = [];
  /** What the editor told the worker, to tell its replacement. */
  private readonly standing = new Map<string, ToWorker>();
  private worker: Worker | undefined;
  private running: Pending | undefined;
  private watch: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private settings: WorkerSettings) {
    // A pattern for grep such as (.*)*x then takes linear time, where it would have to be killed.
    setFlagsFromString('--enable-experimental-regexp-engine-on-excessive-backtracks');
    this.worker = this.start();
  }

  request<Name extends RequestName>(name: Name, params: Params<Name>): Promise<Result<Name>> {
    if (this.closed) return Promise.reject(new Error('The machine has been shut down.'));
    return new Promise((resolve, reject) => {
      this.queue.push({ name, params, resolve, reject });
      this.sendNext();
    });
  }

  interrupt(): void {
    if (this.running && !this.signals.interruptedAt) this.signals.interruptedAt = Date.now();
  }

  listen(listener: (event: MachineEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.closed = true;
    const error = new Error('The machine has been shut down.');
    for (const pending of this.queue.splice(0)) pending.reject(error);
    this.finish()?.reject(error);
    await this.discardWorker();
  }

  private start(): Worker {
    const workerData: WorkerData = { settings: this.settings, signals: this.signals.buffer };
    const worker = new Worker(workerFile, { workerData, resourceLimits: RESOURCE_LIMITS });
    const ifCurrent =
      <Value>(action: (value: Value) => void) =>
      (value: Value): void => {
        if (worker === this.worker) action(value);
      };
    worker.on(
      'message',
      ifCurrent<FromWorker>((message) => this.receive(message)),
    );
    worker.on(
      'error',
      ifCurrent<unknown>((error) => this.replace(crashReason(error))),
    );
    worker.on(
      'exit',
      ifCurrent<number>((code) => this.replace(crashReason(`exit status ${code}`))),
    );
    return worker;
  }

  private sendNext(): void {
    if (this.running || this.queue.length === 0) return;
    if (!this.worker) {
      this.worker = this.start();
      const ignore = (): void => undefined;
      this.queue.unshift(...[...this.standing.values()].map((told) => ({ ...told, resolve: ignore, reject: ignore })));
    }
    const { name, params } = (this.running = this.queue.shift() as Pending);
    this.signals.interruptedAt = 0;
    this.signals.deadline = 0;
    this.watch = setInterval(() => {
      const reason = reasonToKill(this.signals);
      if (reason) this.replace(reason);
    }, WATCH_INTERVAL_MS);
    this.worker.postMessage({ name, params } satisfies ToWorker);
  }

  private receive(message: FromWorker): void {
    if (message.type === 'event') return this.emit(message.event);
    const pending = this.finish();
    if (pending && message.type === 'result') {
      this.remember(pending);
      pending.resolve(message.result);
    } else if (message.type === 'failure') {
      pending?.reject(new Error(message.message));
    }
    this.sendNext();
  }

  private remember({ name, params }: ToWorker): void {
    if (name === 'files.share') this.standing.set(name, { name, params });
    if (name === 'breakpoints.set')
      this.standing.set(`${name} ${(params as Params<typeof name>).file}`, { name, params });
  }

  private emit(event: MachineEvent): void {
    if (event.type === 'state') this.settings = { ...this.settings, config: event.state.config };
    for (const listener of this.listeners) listener(event);
  }

  private finish(): Pending | undefined {
    const pending = this.running;
    this.running = undefined;
    clearInterval(this.watch);
    return pending;
  }

  /** The next worker starts with the next request, so one that cannot start at all is not tried in a loop. */
  private replace(reason: string): void {
    const pending = this.finish();
    void this.discardWorker();
    this.emit({ type: 'replaced', reason });
    pending?.reject(new Error(reason));
    this.sendNext();
  }

  private async discardWorker(): Promise<void> {
    const worker = this.worker;
    this.worker = undefined;
    await worker?.terminate();
  }
}
