import { codecOf, type Run, type RunState, type StoredRun, type Submission } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { fromRedis, Interrupted, Refused } from './errors.ts';
import { readable, runKey } from './layout.ts';

export const storedRunCodec = codecOf('StoredRun');
export const submissionCodec = codecOf('Submission');
export const estimateCodec = codecOf('Estimate');

/** A run as callers see it, with what only the services need. */
export interface RunRecord {
  readonly run: Run;
  readonly stored: StoredRun;
}

export async function readRun(redis: Redis, runId: string): Promise<RunRecord> {
  const fields: Record<string, Buffer | undefined> = await fromRedis(redis.hgetallBuffer(runKey(runId)));
  if (!fields.stored) throw noSuchRun(runId);
  const stored = readable(storedRunCodec.decode(fields.stored));
  const text = (name: string): string | undefined => fields[name]?.toString();
  const count = (name: string): number => Number(text(name) ?? 0);
  const time = (name: string): string => new Date(count(name)).toISOString();
  const { id, study, priority, submitter, idempotencyKey, engineVersion, workPlanned, workUnit } = stored;
  const run: Run = {
    id,
    study,
    state: `RUN_STATE_${text('state')?.toUpperCase()}` as RunState,
    priority,
    submitter,
    idempotencyKey,
    engineVersion,
    submittedAt: time('submittedAt'),
    endedAt: fields.endedAt && time('endedAt'),
    expiresAt: fields.expiresAt && time('expiresAt'),
    progress: {
      label: text('label') ?? 'starting',
      workDone: count('workDone'),
      workPlanned,
      workUnit,
      rounds: count('round') + 1,
      batches: count('batches'),
      batchesDone: count('batchesDone'),
      estimate: fields.estimate && estimateCodec.decode(fields.estimate),
    },
    waitingFor: [],
    failure: text('failure'),
    digest: text('digest'),
    model: stored.model,
    schedule: stored.schedule,
    slot: stored.slot,
    delivery: fields.webhook && {
      webhook: String(fields.webhook),
      tries: count('tries'),
      deliveredAt: fields.deliveredAt && time('deliveredAt'),
      failure: text('tryFailure') || undefined,
    },
  };
  return { run, stored };
}

export async function readSubmission(redis: Redis, runId: string): Promise<Submission> {
  const bytes = await fromRedis(redis.getBuffer(runKey(runId, 'submission')));
  if (!bytes) throw new Interrupted(`the run ${runId} has ended`);
  return submissionCodec.decode(bytes);
}

export function noSuchRun(runId: string): Refused {
  return new Refused('no-such-run', `there is no run ${runId}; it may have been forgotten since it ended`);
}
