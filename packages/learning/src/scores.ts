import { mean } from '@tailgrid/numerics';

export interface Scores {
  readonly mse: number;
  readonly mae: number;
  /** Absent if an actual value is 0. */
  readonly mapePercent?: number;
}

/** The mean squared, absolute and absolute percentage errors of some predictions. */
export function scoresOf(actual: ArrayLike<number>, predicted: ArrayLike<number>): Scores {
  const sizes = Array.from(actual, (value, i) => Math.abs(value - predicted[i]));
  const shares = sizes.map((size, i) => size / Math.abs(actual[i]));
  return {
    mse: mean(sizes.map((size) => size * size)),
    mae: mean(sizes),
    mapePercent: shares.every(Number.isFinite) ? 100 * mean(shares) : undefined,
  };
}
