import { indexDraws, mean, type Stream, shuffle, studentCriticalValue, valueAtRank } from '@tailgrid/numerics';
import { meansAcross, range, varianceOf } from './columns.ts';

export interface Estimated {
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

const RESAMPLES = 1000;
const FEWEST_ROWS_IN_HALF = 20;
const ROWS_IN_PART = 500;
const MOST_PARTS = 20;
const DEGREES_OF_FREEDOM = 18;

export function within(value: number, margin: number): Estimated {
  return Number.isFinite(margin) ? { value, low: value - margin, high: value + margin } : { value };
}

/**
 * Ratios of sums over independent groups, with percentile bootstrap intervals. A group holds its part of the common
 * denominator, then of each numerator.
 */
export function bootstrapRatios(
  groups: readonly (readonly number[])[],
  confidence: number,
  stream: Stream,
): Estimated[] {
  const ratiosOf = (groupAt: (draw: number) => number): number[] => {
    const sums = groups[0].map(() => 0);
    for (let draw = 0; draw < groups.length; draw++) {
      const group = groups[groupAt(draw)];
      for (let i = 0; i < sums.length; i++) sums[i] += group[i];
    }
    return sums.slice(1).map((numerator) => numerator / sums[0]);
  };
  const below = indexDraws(stream, 0);
  const resamples = range(RESAMPLES).map(() => ratiosOf(() => below(groups.length)));
  return ratiosOf((draw) => draw).map((value, i) => {
    const sorted = Float64Array.from(resamples, (ratios) => ratios[i]).sort();
    if (!sorted.every(Number.isFinite)) return { value };
    const quantile = (level: number): number => valueAtRank(sorted, level * (RESAMPLES + 1));
    return { value, low: quantile((1 - confidence) / 2), high: quantile((1 + confidence) / 2) };
  });
}

/** Statistics of the mean of some replicates, with intervals from leaving each out in turn. */
export function jackknife(
  replicates: readonly (readonly number[])[],
  statistics: (values: number[]) => number[],
  confidence: number,
): Estimated[] {
  const values = statistics(meansAcross(replicates));
  const count = replicates.length;
  if (count < 2) return values.map((value) => ({ value }));
  const without = range(count).map((left) => statistics(meansAcross(replicates.toSpliced(left, 1))));
  const critical = studentCriticalValue(confidence, count - 1);
  return values.map((value, i) =>
    within(value, critical * Math.sqrt((count - 1) * varianceOf(without.map((others) => others[i])))),
  );
}

/** Several ways to cut the rows into equal parts that share none. Each part lists its rows in order. */
export type Splits = number[][][];

/** `plan` is chosen from the number of rows by default. Too few rows give no splits. */
export function splitsOf(rows: number, stream: Stream, plan = splitPlanFor(rows)): Splits {
  if (rows < 2 * FEWEST_ROWS_IN_HALF) return [];
  return range(plan.splits).map((split) => {
    const owners = range(rows).map((row) => row % plan.parts);
    shuffle(owners, indexDraws(stream, split));
    const parts = range(plan.parts).map((): number[] => []);
    for (let row = 0; row < rows; row++) parts[owners[row]].push(row);
    return parts;
  });
}

function splitPlanFor(rows: number): { parts: number; splits: number } {
  const parts = Math.min(MOST_PARTS, Math.max(2, Math.floor(rows / ROWS_IN_PART)));
  return { parts, splits: Math.ceil(DEGREES_OF_FREEDOM / (parts - 1)) };
}

/**
 * An interval from a statistic's values on the parts of each split, as its variance falls with the number of rows
 * (Holmes and Nemenman 2019). A bootstrap would repeat rows, which a nearest neighbour takes for dependence.
 */
export function fromSplits(value: number, splits: readonly (readonly number[])[], confidence: number): Estimated {
  if (splits.length === 0) return { value };
  const freedom = splits[0].length - 1;
  const variance = mean(splits.map((parts) => varianceOf(parts) / freedom));
  return within(value, studentCriticalValue(confidence, splits.length * freedom) * Math.sqrt(variance));
}
