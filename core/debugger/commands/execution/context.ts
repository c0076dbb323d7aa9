import type { Changes } from '../../execution/changes';
import type { Execution } from '../../execution/execution';
import type { KernelTarget } from '../../execution/kernel-target';

/** What the commands that run and stop the machine work with. */
export interface ExecutionContext {
  readonly execution: Execution;
  readonly changes: Changes;
  readonly target: KernelTarget;
}
