import type { Model } from './settings.ts';

export const MODEL_FORMAT = 'tailgrid-regimes';

/** Enough to give back every bit of a number in single precision. */
const WEIGHT_DIGITS = 9;

/** What model.json holds. */
export function savedModel({ weights, ...rest }: Model): object {
  return { format: MODEL_FORMAT, ...rest, weights: weights.map((weight) => Number(weight.toPrecision(WEIGHT_DIGITS))) };
}
