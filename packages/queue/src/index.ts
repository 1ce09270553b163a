export type { RedisAccess } from './address.ts';
export { backlogs, endings, redisUsage } from './backlog.ts';
export { BatchLedger } from './batch-ledger.ts';
export { type BatchConsumer, type BatchPlace, BatchQueue } from './batch-queue.ts';
export { type Diagnosis, diagnose } from './diagnosis.ts';
export { Interrupted, messageOf, RedisUnreachable, Refused } from './errors.ts';

export { assertStorable } from './layout.ts';
export type { LeasedRun, Window } from './leased-run.ts';
export { workOnRuns } from './leases.ts';
export { createLogger, type Logger, runLog } from './log.ts';
export {
  joinCluster,
  type Membership,
  type Monitor,
  type Service,
  type ServiceOptions,
  within,
} from './membership.ts';
export { type Notice, Outbox } from './outbox.ts';
export { liveMembers, type Member, type Needs, ROLES, workersFor } from './registry.ts';
export { forgetRetiredQueues } from './retired-queues.ts';
export { type RunRecord, readRun, readSubmission } from './run-record.ts';
export { type RunLimits, RunStore } from './run-store.ts';
export { type Alarm, ScheduleAlarms } from './schedule-alarms.ts';
export { type ScheduleRecord, type ScheduleState, ScheduleStore } from './schedule-store.ts';
