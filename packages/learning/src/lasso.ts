import { LassoDescent } from './lasso-descent.ts';
import type { Sample } from './model.ts';
import { StandardisedLinear, standardised } from './standardised.ts';
import { dot } from './vectors.ts';

/** One whose idle inputs have coefficients of exactly 0. */
export class Lasso extends StandardisedLinear {}

/**
 * Minimises half the mean squared error plus `alpha` times the sum of the coefficients' sizes (Tibshirani 1996).
 * Inputs are standardised on this sample, constant ones are dropped, and the intercept is free.
 */
export function fitLasso(sample: Sample, alpha: number): Lasso {
  return fitLassoPath(sample, [alpha])[0];
}

/** A fit for each penalty. Each starts from the last, so falling penalties are the quickest. */
export function fitLassoPath(sample: Sample, alphas: readonly number[]): Lasso[] {
  const { target, columns, means, deviations } = standardised(sample);
  const descent = new LassoDescent(columns, target.column);
  return alphas.map((alpha) => {
    if (!(alpha >= 0)) throw new RangeError(`the penalty must be at least 0, got ${alpha}`);
    return new Lasso(target.mean, descent.solve(alpha), means, deviations);
  });
}

/** The least penalty at which every coefficient is 0. */
export function lassoAlphaMax(sample: Sample): number {
  const { target, columns } = standardised(sample);
  return columns.reduce((most, column) => Math.max(most, Math.abs(dot(column, target.column))), 0);
}
