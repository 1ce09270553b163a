import type { Sample } from './model.ts';

/** The observations from `first` up to, but not including, `end`. */
export interface RowSpan {
  readonly first: number;
  readonly end: number;
}

/** One of the folds of a time series, whose neighbours are too alike to shuffle. The first folds take the odd rows. */
export function contiguousFold(count: number, folds: number, fold: number): RowSpan {
  const startOf = (index: number): number => index * Math.floor(count / folds) + Math.min(index, count % folds);
  return { first: startOf(fold), end: startOf(fold + 1) };
}

/** A sample in two parts: the observations in a span, and the rest. */
export function holdOut(sample: Sample, { first, end }: RowSpan): { kept: Sample; held: Sample } {
  const part = (inside: boolean): Sample => {
    const pick = <Item>(items: ArrayLike<Item>): Item[] =>
      Array.from(items).filter((_, row) => (row >= first && row < end) === inside);
    const { points, values, weights } = sample;
    return { points: pick(points), values: pick(values), weights: weights && pick(weights) };
  };
  return { kept: part(false), held: part(true) };
}
