import { eigenpairs } from '@tailgrid/learning/components';
import { mean, type Rows, sum, weightedSum } from '@tailgrid/numerics';

interface CurveComponents {
  /** Falling. Rounding may leave the last a little below zero. */
  readonly eigenvalues: number[];
  /** Unit vectors, each signed so that its first entry that is not zero is positive. */
  readonly axes: number[][];
}

/** Between series of equal length, with that length as the divisor. */
export function covarianceOf(series: Rows): number[][] {
  const centred = series.map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  return centred.map((one) => centred.map((other) => weightedSum(one, other) / one.length));
}

export function componentsOfCovariance(covariance: Rows): CurveComponents {
  const pairs = eigenpairs(covariance);
  return {
    eigenvalues: pairs.map(({ value }) => value),
    axes: pairs.map(({ vector }) => {
      const sign = Math.sign(vector.find((entry) => entry !== 0) ?? 1);
      return Array.from(vector, (entry) => sign * entry);
    }),
  };
}

/** The share of the variance that the first component explains, then the first two, and so on. */
export function cumulativeShares(eigenvalues: readonly number[]): number[] {
  return eigenvalues.map((_, k) => sum(eigenvalues.slice(0, k + 1)) / sum(eigenvalues));
}
