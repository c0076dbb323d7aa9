import type { Supervisor } from '../../core/debugger/execution/watchdog';
import type { OpenSession } from '../../core/session/options';
import type { Session } from '../../core/session/session';
import type { WorkerSettings } from './messages';

/** What the handlers of requests work with. */
export interface WorkerContext {
  /** The machine that the console and the window show. */
  readonly session: Session;
  /** Stop, progress and the deadline past which the client kills this worker. */
  readonly supervisor: Supervisor;
  readonly settings: WorkerSettings;
  /** Opens a machine of the handler's own. It obeys Stop and sees none of the user's files. */
  readonly openSession: OpenSession;
}
