import type { ExposureTail } from '@tailgrid/contracts';
import { harrellDavisWeights, type Moments, noMoments, quantileRank } from '@tailgrid/numerics';
import { type IntervalQuestion, type IntervalRanks, intervalRanks } from './ranks.ts';
import type { Kept, Reach } from './window.ts';

/** Reads the measures of the tail from the largest values of a sample. Any that it is not given are 0. */
class TailReader implements Reach {
  readonly head: number;
  readonly depth: number;
  readonly #paths: number;
  readonly #tailPaths: number;
  readonly #rank: number;
  readonly #ranks: IntervalRanks;
  readonly #weights: readonly number[];
  readonly #shiftedWeights: readonly number[];

  constructor(question: IntervalQuestion) {
    const { paths, level } = question;
    this.#paths = paths;
    this.#tailPaths = Math.round((1 - level) * paths * 1e9) / 1e9;
    this.#rank = quantileRank(level, paths);
    this.#ranks = intervalRanks(question);
    // The weights of the largest values at a level are those of the smallest at its complement.
    this.#weights = harrellDavisWeights(1 - level, paths);
    this.#shiftedWeights = harrellDavisWeights(((1 - level) * paths) / (paths + 1), paths);
    const firstWeighted = [this.#weights, this.#shiftedWeights].map((weights) => weights.findIndex(Boolean));
    this.head = Math.min(...firstWeighted, paths - (this.#ranks.upper ?? paths), paths - this.#rank);
    const lowest = Math.min(this.#ranks.lower ?? paths, this.#rank);
    this.depth = Math.min(paths, Math.max(this.#weights.length, this.#shiftedWeights.length, paths - lowest + 2));
  }

  /** `above` stands for the very largest values, up to `head` of them. */
  read(tail: Kept, above: Moments = noMoments(1)): ExposureTail {
    const sorted = new Float64Array(tail.values).sort();
    const largest = (before: number): number => sorted[sorted.length - 1 - (before - above.count)] ?? 0;
    const at = (rank?: number): number | undefined => (rank === undefined ? undefined : largest(this.#paths - rank));
    const empirical = largest(this.#paths - this.#rank);
    // Taken as excesses, so that a sample of equal values gives that value exactly.
    const smoothed = (weights: readonly number[]): number =>
      Math.max(empirical + weights.reduce((total, weight, i) => total + weight * (largest(i) - empirical), 0), 0);
    return {
      empirical,
      harrellDavis: smoothed(this.#weights),
      harrellDavisShifted: smoothed(this.#shiftedWeights),
      low: at(this.#ranks.lower),
      high: at(this.#ranks.upper),
      bound: at(this.#ranks.upperBound),
      ...this.#shortfall(largest, above),
      path: empirical > 0 ? tail.paths[Array.from(tail.values).indexOf(empirical)] : undefined,
    };
  }

  /** Its error is that of the mean excess over the quantile, since the quantile's own error cancels to first order. */
  #shortfall(largest: (before: number) => number, above: Moments): Pick<ExposureTail, 'es' | 'esError'> {
    const [tailPaths, whole] = [this.#tailPaths, Math.floor(this.#tailPaths)];
    const edge = largest(whole);
    const lead = above.means[0] - edge;
    let [excess, squares] = [above.count * lead, above.squares[0] + above.count * lead * lead];
    for (let i = above.count; i < whole; i++) {
      excess += largest(i) - edge;
      squares += (largest(i) - edge) * (largest(i) - edge);
    }
    const deviation = Math.sqrt(Math.max(squares - (excess * excess) / this.#paths, 0));
    return { es: edge + excess / tailPaths, esError: whole > 0 ? deviation / tailPaths : undefined };
  }
}

let latest: { key: string; reader: TailReader } | undefined;

/** A reader's weights are slow to compute, and a run asks for the same ones many times. */
export function tailReaderFor(question: IntervalQuestion): TailReader {
  const key = [question.paths, question.level, question.confidence, question.interval].join();
  if (latest?.key !== key) latest = { key, reader: new TailReader(question) };
  return latest.reader;
}
