import { sum, weightedSum } from '@tailgrid/numerics';

/** A value is standardised as (value - centre) / spread. */
export interface Scale {
  readonly centre: number;
  readonly spread: number;
}

/** The mean and the standard deviation. Values that are all alike get a spread of 0. */
export function scaleOf(
  values: ArrayLike<number>,
  weights: ArrayLike<number> = new Float64Array(values.length).fill(1),
): Scale {
  const average = (term: (value: number) => number): number =>
    weightedSum(weights, new Float64Array(values).map(term)) / sum(weights);
  const centre = values[0] + average((value) => value - values[0]);
  return { centre, spread: Math.sqrt(average((value) => (value - centre) * (value - centre))) };
}

/** What never varied says nothing, and is always 0. */
export function standardised(value: number, { centre, spread }: Scale): number {
  return spread === 0 ? 0 : (value - centre) / spread;
}
