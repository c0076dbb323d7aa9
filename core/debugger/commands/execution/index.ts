import type { Command } from '../../command';
import { breakCommands } from './break';
import { breakpointEditCommands } from './breakpoint-edits';
import { breakpointTableCommands } from './breakpoint-table';
import type { ExecutionContext } from './context';
import { frameCommands } from './frames';
import { listCommand } from './list';
import { recordCommands } from './record';
import { runningCommands } from './running';
import { threadCommands } from './threads';

export function executionCommands(context: ExecutionContext): Command[] {
  const { execution } = context;
  return [
    ...breakCommands(context),
    ...breakpointEditCommands(context),
    ...breakpointTableCommands(execution),
    ...runningCommands(execution),
    ...recordCommands(execution),
    ...frameCommands(execution),
    ...threadCommands(context),
    listCommand(execution),
  ];
}
