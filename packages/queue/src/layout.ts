import type { ModelIdentity } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { Refused } from './errors.ts';

/**
 * Everything that Tailgrid keeps in Redis. The braces put all of it in one hash slot, so one script may touch any key.
 *
 *   run:ID              hash    a StoredRun, and the state, the leases and the counters of the round under way
 *   run:ID:submission   string  a Submission, until the archive takes its place
 *   run:ID:rounds       hash    round -> RoundRecord: complete, or the last checkpoint
 *   run:ID:pending      set     the batches that were admitted to the queue, and have no partial result yet
 *   run:ID:partials     hash    batch -> partial result, until a checkpoint covers it
 *   run:ID:setbacks     hash    how often a batch has thrown, or been tried alone
 *   run:ID:archive      string  a RunArchive
 *   run:ID-N            hash    a copy of run:ID at its Nth end, until its webhook has been told
 *   outbox:WEBHOOK      zset    those copies, by when each is next tried
 *   key:HASH            string  the run of a submitter's idempotency key
 *   runs, runs:expiry   zsets   every run by its number, and those that have ended by when they are forgotten
 *   runs:ended          hash    how often a run has ended in each state, and when one last did
 *   running, running:V  sets    the running runs: all, and those of engine version V
 *   members, members:expiry     the live services
 *   versions            zset    the lanes, by when each was last in use
 *   schedule:NAME       hash    a StoredSchedule, its revision and its Submission
 *   schedules           zset    every schedule by its next slot
 *   schedules:...               BullMQ's job schedulers, for all engine versions
 *   batches-LANE:...            BullMQ's queue for a lane
 */
export const PREFIX = '{tailgrid}';

export const FORMAT_VERSION = 1;

export function runKey(runId: string, part?: 'submission' | 'rounds' | 'pending' | 'archive'): string {
  return `${PREFIX}:run:${runId}${part ? `:${part}` : ''}`;
}

/** Batches that the same workers can evaluate: those of an engine version, and of one user's model or of none. */
export function laneOf(engineVersion: string, model?: ModelIdentity): string {
  return model ? `${engineVersion}-${sha256(`${model.name} ${model.hash}`).slice(0, 32)}` : engineVersion;
}

export function readable<Stored extends { formatVersion: number }>(record: Stored, what = 'the run'): Stored {
  if (record.formatVersion <= FORMAT_VERSION) return record;
  throw new Refused(
    'later-format',
    `${what} is stored in format ${record.formatVersion}, which needs a later Tailgrid`,
  );
}

const MOST_VALUE_MIB = 500;

/** Redis drops a connection that sends it 512 MiB at once, which would look like an outage and be retried for ever. */
export function assertStorable(value: Uint8Array): void {
  const mib = Math.ceil(value.length / (1 << 20));
  if (mib > MOST_VALUE_MIB)
    throw new RangeError(`a record has ${mib} MiB, and a cluster stores at most ${MOST_VALUE_MIB}`);
}
