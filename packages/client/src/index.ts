export type { ClientOptions } from './channel.ts';
export { ClusterClient, type SubmitOptions, type WaitOptions } from './client.ts';
/** @public */
export { CallRefused, RunFailed, ServerUnreachable } from './errors.ts';
export type { RunStatus, State } from './run-status.ts';
export type { ScheduleSettings, ScheduleStatus } from './schedules.ts';
