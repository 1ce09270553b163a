import type { RoundRecord } from '@tailgrid/contracts';
import type { Executor, Round, Study, Task } from './study.ts';

/** A round as the machinery sees it: names and bytes. */
export interface RoundOrder {
  /** The round's place in its run, from 0. */
  readonly index: number;
  readonly label: string;
  /** The round before any batch is folded. */
  readonly opening: RoundRecord;
  batchAt(index: number): Uint8Array;
  workAt(index: number): number;
}

/** Gets a round evaluated, by threads, by a cluster or from storage, and returns its complete record. */
export type RoundRunner = (order: RoundOrder) => Promise<RoundRecord>;

export interface StudyOutcome {
  readonly result: Uint8Array;
  readonly rounds: RoundRecord[];
}

/** Runs a study from its encoded request. Every value passes through its codec, so that all runners see the same. */
export async function runStudy(study: Study, request: Uint8Array, runRound: RoundRunner): Promise<StudyOutcome> {
  const rounds: RoundRecord[] = [];
  let roundsBegun = 0;
  const executor: Executor<unknown> = {
    async run(task, round) {
      if (round.batches === 0) return round.initial;
      if (roundsBegun++ > rounds.length)
        throw new Error(`the study ${study.name} began a round before the last had ended`);
      const order = orderOf(rounds.length, task, round);
      const record = await runRound(order);
      if (record.task !== task.name || record.batches !== round.batches || record.folded !== round.batches) {
        throw new Error(
          `round ${order.index} asked for ${round.batches} batches of ${task.name}, and got ${record.folded} of ${record.task}`,
        );
      }
      rounds.push(record);
      return task.total.decode(record.total);
    },
  };
  const result = await study.run(study.request.decode(request), executor);
  // Otherwise a study that caught the error of an outage could give a result that depends on the outage.
  if (roundsBegun > rounds.length) throw new Error(`the study ${study.name} ended without a round that it had begun`);
  return { result: study.result.encode(result), rounds };
}

function orderOf(index: number, task: Task, round: Round<unknown, unknown>): RoundOrder {
  return {
    index,
    label: round.label,
    opening: {
      task: task.name,
      batches: round.batches,
      folded: 0,
      total: task.total.encode(round.initial),
      fingerprints: new Uint8Array(),
    },
    batchAt: (batch) => task.batch.encode(round.batchAt(batch)),
    workAt: (batch) => round.workAt(batch),
  };
}

/** The work of a round's first `batches` batches. */
export function workOf(order: RoundOrder, batches: number = order.opening.batches): number {
  let work = 0;
  for (let batch = 0; batch < batches; batch++) work += order.workAt(batch);
  return work;
}
