import type { RoundRecord } from '@tailgrid/contracts';
import type { Archive } from './archive.ts';
import { forEachAtOnce } from './concurrency.ts';
import { type Evaluator, runInputOf } from './evaluator.ts';
import { FINGERPRINT_BYTES, fingerprintOf } from './hash.ts';
import { type RoundOrder, runStudy } from './run-study.ts';
import type { Study } from './study.ts';

export interface RecheckOptions {
  readonly evaluator: Evaluator;
  /** The batches of a round to evaluate again. */
  pick(round: RoundRecord): Iterable<number>;
}

export interface Recheck {
  /** What the study makes of the stored totals; absent if it no longer asks for the stored rounds. */
  readonly result?: Uint8Array;
  readonly checked: number;
  readonly differing: { readonly round: number; readonly batch: number }[];
}

/** Replays a run over its stored totals, and compares some of its batches, evaluated afresh, with their fingerprints. */
export async function recheck(
  study: Study,
  { submission, rounds }: Archive,
  { evaluator, pick }: RecheckOptions,
): Promise<Recheck> {
  const input = runInputOf(submission);
  const diverged = new Error('the study asks for other rounds than those stored');
  const differing: Recheck['differing'] = [];
  let checked = 0;

  const replay = async (order: RoundOrder): Promise<RoundRecord> => {
    const stored = rounds[order.index];
    if (stored?.task !== order.opening.task || stored.folded !== order.opening.batches) throw diverged;
    await forEachAtOnce(pick(stored), { width: evaluator.threads }, async (batch, stopped) => {
      const partial = await evaluator.evaluate({ input, task: stored.task, batch: order.batchAt(batch) }, stopped);
      const expected = stored.fingerprints.subarray(batch * FINGERPRINT_BYTES, (batch + 1) * FINGERPRINT_BYTES);
      if (Buffer.compare(fingerprintOf(partial), expected) !== 0) differing.push({ round: order.index, batch });
      checked++;
    });
    return stored;
  };
  const outcome = await runStudy(study, submission.request, replay).catch((error: unknown) => {
    if (error !== diverged) throw error;
  });
  return {
    result: outcome?.result,
    checked,
    differing: differing.sort((a, b) => a.round - b.round || a.batch - b.batch),
  };
}
