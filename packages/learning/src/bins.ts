import { columnOf, type Point } from './model.ts';

const MOST_BINS = 1024;

/** One input of a sample, with each value replaced by the number of its bin. Bins rise with the values. */
export interface BinnedInput {
  /** By observation. */
  readonly bins: Uint16Array;
  /** The least and the greatest value in each bin. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** Up to `MOST_BINS` distinct values get a bin each, so that trees cut them exactly. More share bins of equal counts. */
export function binInputs(points: readonly Point[]): BinnedInput[] {
  if (points.length === 0) throw new RangeError('a tree needs at least one observation');
  return Array.from({ length: points[0].length }, (_, input) => {
    const values = columnOf(points, input);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new RangeError(`input ${input} of observation ${bad} is ${points[bad][input]}`);
    return binned(values);
  });
}

function binned(values: Float64Array): BinnedInput {
  const sorted = values.toSorted();
  const distinct = sorted.reduce((count, value, i) => count + Number(value !== sorted[i - 1]), 0);
  const perBin = distinct <= MOST_BINS ? 0 : sorted.length / MOST_BINS;
  const lows: number[] = [];
  const highs: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const value = sorted[i];
    if (value !== sorted[i - 1] && i >= lows.length * perBin) lows.push(value);
    highs[lows.length - 1] = value;
  }
  return {
    bins: new Uint16Array(values.length).map((_, row) => firstAtLeast(highs, values[row])),
    lows: Float64Array.from(lows),
    highs: Float64Array.from(highs),
  };
}

/** The last index, if no value is. */
export function firstAtLeast(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
