import { indexDraws, normalQuantile, type Stream, shuffle, weightedSum } from '@tailgrid/numerics';
import { streamFor } from './streams.ts';

/** Observations of two variables. */
export type Pairs = readonly [Float64Array, Float64Array];

const LEAST_PAIRS = 20;

/** rank / (n + 1) of each variable. Equal values take their ranks in a random order. */
export function pseudoObservations(x: ArrayLike<number>, y: ArrayLike<number>, stream: Stream): Pairs {
  if (x.length !== y.length || x.length < LEAST_PAIRS)
    throw new RangeError(
      `a copula needs ${LEAST_PAIRS} or more of each variable, as many of both, got ${x.length} and ${y.length}`,
    );
  const ties = streamFor('ties', stream);
  return [ranksOf(x, indexDraws(ties, 0)), ranksOf(y, indexDraws(ties, 1))];
}

function ranksOf(values: ArrayLike<number>, below: (end: number) => number): Float64Array {
  const bad = Array.from(values).findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new RangeError(`a copula needs finite values, and observation ${bad} is ${values[bad]}`);
  const order = shuffledRows(values.length, below).sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (const [place, row] of order.entries()) ranks[row] = (place + 1) / (values.length + 1);
  return ranks;
}

export function normalScores([u, v]: Pairs): Pairs {
  return [u.map(normalQuantile), v.map(normalQuantile)];
}

/** A copula with a correlation of 1 has no density. */
const MOST_CORRELATION = 0.9999;

/** Of normal scores, whose means are 0 and whose variances are equal. */
export function correlationOf([x, y]: Pairs): number {
  return Math.min(Math.max(weightedSum(x, y) / weightedSum(x, x), -MOST_CORRELATION), MOST_CORRELATION);
}

export function pairsAt([x, y]: Pairs, rows: readonly number[]): Pairs {
  return [new Float64Array(rows.map((row) => x[row])), new Float64Array(rows.map((row) => y[row]))];
}

export function shuffledRows(length: number, below: (end: number) => number): number[] {
  return shuffle(
    Array.from({ length }, (_, row) => row),
    below,
  );
}
