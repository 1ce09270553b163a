export type { ClientOptions } from './channel.ts';
export { ClusterClient, type SubmitOptions, type WaitOptions } from './client.ts';
export { CallRefused, RunFailed, ServerUnreachable } from './errors.ts';
export type { Priority, RunStatus, State } from './run-status.ts';
export type { MissedSlotsPolicy, ScheduleSettings, ScheduleStatus } from './schedules.ts';
