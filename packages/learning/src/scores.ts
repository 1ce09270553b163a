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

/** An error is the actual value less the predicted one. */
export interface FitMetrics {
  readonly bias: number;
  readonly mse: number;
  readonly rmse: number;
  readonly mae: number;
  readonly maxError: number;
  /** Also called the Nash-Sutcliffe efficiency. It and the next two are absent if the actual values are all equal. */
  readonly r2?: number;
  /** The root-mean-square error over the standard deviation of the actual values. */
  readonly rsr?: number;
  readonly adjustedR2?: number;
}

/** `predictors` counts a model's terms, but for the intercept. */
export function fitMetricsOf(actual: ArrayLike<number>, predicted: ArrayLike<number>, predictors: number): FitMetrics {
  const { mse, mae } = scoresOf(actual, predicted);
  const errors = Float64Array.from(actual, (value, i) => value - predicted[i]);
  const maxError = errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);
  const sizes = { bias: mean(errors), mse, rmse: Math.sqrt(mse), mae, maxError };
  const squares = squaresAboutMean(actual);
  if (squares === 0) return sizes;
  const unexplained = (mse * actual.length) / squares;
  const r2 = 1 - unexplained;
  return { ...sizes, r2, rsr: Math.sqrt(unexplained), adjustedR2: adjustedR2(r2, actual.length, predictors) };
}

/** Absent if the rows leave no degree of freedom. */
export function adjustedR2(r2: number, rows: number, predictors: number): number | undefined {
  return rows > predictors + 1 ? r2 - ((1 - r2) * predictors) / (rows - predictors - 1) : undefined;
}

/** Exactly 0 if the values are all equal. */
export function squaresAboutMean(values: ArrayLike<number>): number {
  const offsets = Float64Array.from(values, (value) => value - values[0]);
  const centre = mean(offsets);
  return offsets.reduce((total, offset) => total + (offset - centre) * (offset - centre), 0);
}
