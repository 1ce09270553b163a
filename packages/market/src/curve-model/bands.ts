import type { CurveModel } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import { interpolated, within } from './discounting.ts';
import { decayOf, unitVarianceOf } from './ornstein-uhlenbeck.ts';

/** A quantity that is linear in the factors, such as ln(rate + shift) at one tenor. */
export interface Loadings {
  readonly mean: number;
  /** By factor. */
  readonly weights: readonly number[];
}

export interface Band {
  readonly lower: number;
  readonly median: number;
  readonly upper: number;
}

/** The normal law of a quantity some years after a date. */
export interface Forecast {
  readonly sd: number;
  /** `factors` are their values on that date. */
  meanFrom(factors: readonly number[]): number;
}

/** Linear between the model's tenors, and flat beyond them. */
export function loadingsAt({ tenors, meanLogRates, factors }: CurveModel, tenor: number): Loadings {
  const place = within(tenors, tenor);
  return { mean: interpolated(meanLogRates, place), weights: factors.map(({ axis }) => interpolated(axis, place)) };
}

export function forecastOf({ factors }: CurveModel, { mean, weights }: Loadings, years: number): Forecast {
  const decays = factors.map(({ meanReversion }) => decayOf(meanReversion, years));
  const variances = factors.map(
    ({ meanReversion, sigma }, k) => weights[k] * weights[k] * sigma * sigma * unitVarianceOf(meanReversion, years),
  );
  return {
    sd: Math.sqrt(sum(variances)),
    meanFrom: (start) =>
      factors.reduce((total, { longRunMean: b }, k) => total + weights[k] * (b + (start[k] - b) * decays[k]), mean),
  };
}

/** `reach` either side of `centre`, carried through a rising function. */
export function bandOf(centre: number, reach: number, through: (value: number) => number): Band {
  return { lower: through(centre - reach), median: through(centre), upper: through(centre + reach) };
}

/** A year's worth of the quantity's instantaneous variance, as a standard deviation. */
export function shortTermVolatility({ factors }: CurveModel, { weights }: Loadings): number {
  return Math.sqrt(sum(factors.map(({ sigma }, k) => weights[k] * weights[k] * sigma * sigma)));
}
