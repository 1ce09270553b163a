import { quantileRank } from '@tailgrid/numerics';
import { columnOf, type Point, type Predictor } from '../model.ts';
import { squaresAboutMean } from '../scores.ts';

export interface Range {
  readonly low: number;
  readonly high: number;
}

export function rangeOf(values: Float64Array): Range {
  return {
    low: values.reduce((low, value) => Math.min(low, value)),
    high: values.reduce((high, value) => Math.max(high, value)),
  };
}

/** With divisor n. */
export function deviationOf(values: Float64Array): number {
  return Math.sqrt(squaresAboutMean(values) / values.length);
}

/** Evenly spaced quantiles of an input, from its least value to its greatest. Ties leave fewer than `count`. */
export function quantileGrid(rows: readonly Point[], input: number, count: number): number[] {
  const sorted = columnOf(rows, input).sort();
  const quantiles = Array.from({ length: count }, (_, i) => sorted[quantileRank(i / (count - 1), sorted.length) - 1]);
  return [...new Set(quantiles)];
}

/** Predicts at a row, with some of its inputs replaced by `values`, in the same order. */
export type Overwriter = (row: Point, values: ArrayLike<number>) => number;

export function overwriting(model: Predictor, inputs: readonly number[]): Overwriter {
  const point: number[] = [];
  return (row, values) => {
    for (let i = 0; i < row.length; i++) point[i] = row[i];
    for (let i = 0; i < inputs.length; i++) point[inputs[i]] = values[i];
    return model.predict(point);
  };
}
