import { Fold, type Study, taskNamed } from '@tailgrid/engine';
import { Interrupted, type LeasedRun, type Membership } from '@tailgrid/queue';

const LEAST_BYTES_BETWEEN_CHECKPOINTS = 1 << 20;
/** About what Redis spends on an entry of a hash, beyond its value. */
const ENTRY_BYTES = 100;
/** Estimates take at most this share of the aggregator's time for a run. */
const ESTIMATE_SHARE = 0.05;

/** Folds each round that the coordinator opens, until the lease is gone. */
export async function foldRun(run: LeasedRun, study: Study, { hints, beatMs }: Membership): Promise<void> {
  let current: RoundFold | undefined;
  let estimateDueAt = 0;

  /** Returns whether there may be more to do at once. */
  const advance = async (): Promise<boolean> => {
    const { openRound, partials } = await run.collect(current?.position);
    if (current && current.position.round === openRound) {
      await current.add(partials);
      return partials.length > 0;
    }
    current = openRound === undefined ? undefined : await RoundFold.resume(run, study, openRound);
    return current !== undefined;
  };

  const publishEstimate = async (): Promise<void> => {
    const began = performance.now();
    const estimate = began >= estimateDueAt && current?.newEstimate();
    if (!estimate) return;
    estimateDueAt = began + Math.max(beatMs, (performance.now() - began) / ESTIMATE_SHARE);
    await run.publishEstimate(estimate);
  };

  for await (const _ of hints.turns(run.id, run.signal)) {
    do await publishEstimate();
    while (await advance());
  }
}

/**
 * A round's fold, with its checkpoints. One is written when the partial results that it would free are as large as the
 * last one was, so checkpoints cost about as much as the partials do, however large the total and however many batches.
 */
class RoundFold {
  readonly #run: LeasedRun;
  readonly #round: number;
  readonly #fold: Fold;
  #bytesToCheckpoint: number;
  #estimatedAt = 0;

  private constructor(run: LeasedRun, round: number, fold: Fold, recordBytes: number) {
    this.#run = run;
    this.#round = round;
    this.#fold = fold;
    this.#bytesToCheckpoint = Math.max(recordBytes, LEAST_BYTES_BETWEEN_CHECKPOINTS);
  }

  static async resume(run: LeasedRun, study: Study, round: number): Promise<RoundFold> {
    const record = await run.round(round);
    if (!record) throw new Interrupted(`round ${round} is gone`);
    return new RoundFold(run, round, new Fold(taskNamed(study, record.task), record), record.total.length);
  }

  get position(): { round: number; folded: number } {
    return { round: this.#round, folded: this.#fold.folded };
  }

  async add(partials: readonly Uint8Array[]): Promise<void> {
    for (const partial of partials) {
      // A copy, since a codec may view its bytes as doubles, and a reply's are not aligned.
      this.#fold.add(this.#fold.folded, new Uint8Array(partial));
      this.#bytesToCheckpoint -= partial.length + ENTRY_BYTES;
    }
    if (this.#bytesToCheckpoint > 0 && !this.#fold.complete) return;
    const recordBytes = await this.#run.checkpoint(this.#round, this.#fold.record());
    this.#bytesToCheckpoint = Math.max(recordBytes, LEAST_BYTES_BETWEEN_CHECKPOINTS);
  }

  /** Nothing, unless a batch has been folded since the last call. */
  newEstimate(): ReturnType<Fold['estimate']> {
    if (this.#estimatedAt === this.#fold.folded) return undefined;
    this.#estimatedAt = this.#fold.folded;
    return this.#fold.estimate();
  }
}
