import type { RoundRecord, StoredRun } from '@tailgrid/contracts';
import { digestOf, encodeArchive, type RoundOrder, runStudy, type Study, studyNamed } from '@tailgrid/engine';
import {
  type BatchPlace,
  BatchQueue,
  Interrupted,
  type LeasedRun,
  type Logger,
  type Membership,
  type RunRecord,
  readSubmission,
} from '@tailgrid/queue';
import type { Span } from '@tailgrid/telemetry';
import type { Census } from './census.ts';

export interface Driver {
  readonly member: Membership;
  readonly queue: BatchQueue;
  readonly census: Census;
  readonly studies: readonly Study[];
  readonly log: Logger;
  /** The parent of whatever span begins next. */
  readonly span: Span;
}

/** A run of a user's model has that model's queue, which only the workers that have it take from. */
export async function driveInLane(run: LeasedRun, record: RunRecord, driver: Driver): Promise<void> {
  const { model } = record.stored;
  if (!model) return driveRun(run, record, driver);
  const queue = await BatchQueue.open(driver.member, model);
  await driveRun(run, record, { ...driver, queue }).finally(() => void queue.close());
}

/** Runs a study from its start. Rounds that Redis holds are replayed, so this is also how a run is recovered. */
async function driveRun(run: LeasedRun, record: RunRecord, driver: Driver): Promise<void> {
  const { member, studies, log, span } = driver;
  const { stored, run: status } = record;
  span.describe({ run_id: run.id, study: stored.study });
  const submission = await readSubmission(member.redis, run.id);
  log.info({ study: stored.study, roundsBegun: status.progress?.rounds }, 'took up the run');
  const study = studyNamed(studies, stored.study);
  const { rounds, result } = await runStudy(study, submission.request, (order) => runRound(run, stored, order, driver));
  const digest = digestOf(study, result);
  const provenance = {
    engineVersion: stored.engineVersion,
    executor: 'cluster',
    startedAt: status.submittedAt,
    finishedAt: new Date().toISOString(),
    runId: run.id,
    submitter: stored.submitter,
  };
  await member.telemetry.span('result', span.traceparent, ({ describe }) => {
    describe({ digest });
    return run.succeed(encodeArchive({ submission, rounds, result, provenance, digest }), digest);
  });
  log.info({ digest }, 'the run succeeded');
}

async function runRound(run: LeasedRun, stored: StoredRun, order: RoundOrder, driver: Driver): Promise<RoundRecord> {
  const earlier = await run.round(order.index);
  if (isComplete(earlier)) return earlier;
  if (!earlier) await run.openRound(order.index, order.label, order.opening);
  await driver.member.telemetry.span('round', driver.span.traceparent, (span) => {
    span.describe({ round: order.index, label: order.label, batches: order.opening.batches });
    return feed(run, stored, order, { ...driver, span });
  });
  const record = await run.round(order.index);
  if (!isComplete(record)) throw new Interrupted(`round ${order.index} has been set back`);
  return record;
}

function isComplete(record: RoundRecord | undefined): record is RoundRecord {
  return record !== undefined && record.folded === record.batches;
}

/** Keeps the window full until the round is folded. Once a beat, it also queues any pending batch that has no job. */
async function feed(run: LeasedRun, stored: StoredRun, order: RoundOrder, driver: Driver): Promise<void> {
  const { member, queue, census } = driver;
  const placeOf = (index: number): BatchPlace => ({ runId: run.id, round: order.index, index });
  const enqueue = (places: BatchPlace[]): Promise<void> => {
    const jobs = places.map((place) => ({
      ...place,
      inputHash: stored.inputHash,
      task: order.opening.task,
      batch: order.batchAt(place.index),
      work: order.workAt(place.index),
      workUnit: stored.workUnit,
      traceparent: driver.span.traceparent,
    }));
    return queue.add(jobs, stored.priority);
  };

  let sweepDueAt = 0;
  try {
    for await (const _ of member.hints.turns(run.id, run.signal)) {
      if (performance.now() >= sweepDueAt) {
        await enqueue((await queue.missing(run.id, order.index)).map(placeOf));
        sweepDueAt = performance.now() + member.beatMs / 2;
      }
      const admitted = await run.admit(order.index, census.windowFor(stored));
      if (admitted === 'complete') return;
      await enqueue(admitted.map(placeOf));
    }
    throw run.signal.reason;
  } catch (error) {
    if (await run.hasEnded()) await queue.withdraw((await run.pending()).map(placeOf));
    throw error;
  }
}
