/** The one IPC channel. Its messages are `FromWindow` and `ToWindow` of core/workbench-protocol.ts. */
export const CHANNEL = 'slub-lab';
