import type { Link, Receiver } from './link';
import type { WorkerSettings } from './messages';
import { Signals } from './signals';

/** Runs the machine in the caller's own thread, where it starts soonest but only its time limit can stop it. */
export function inlineLink(settings: WorkerSettings, receive: Receiver): Link {
  const server = import('./machine').then(({ serveMachine }) => serveMachine(settings, new Signals(), receive));
  return {
    send: (request) => void server.then((serve) => serve(request)),
    interrupt: () => undefined,
    close: () => Promise.resolve(),
  };
}
