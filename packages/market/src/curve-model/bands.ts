import type { CurveModel } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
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
  const left = Math.max(
    0,
    tenors.findLastIndex((known) => known <= tenor),
  );
  const right = Math.min(left + 1, tenors.length - 1);
  const share = right === left ? 0 : Math.max(0, tenor - tenors[left]) / (tenors[right] - tenors[left]);
  const between = (values: readonly number[]): number => values[left] + share * (values[right] - values[left]);
  return { mean: between(meanLogRates), weights: factors.map(({ axis }) => between(axis)) };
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
