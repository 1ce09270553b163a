import { log } from '@tailgrid/numerics';

const LOG_TWO_PI = log(2 * Math.PI);

/** Of a normal law from the standard one. */
export function divergence(mean: number, deviation: number): number {
  return (mean * mean + deviation * deviation - 1) / 2 - log(deviation);
}

/** The logarithm of a normal density, at `error` from its mean. */
export function logLikelihood(error: number, variance: number): number {
  return -(LOG_TWO_PI + log(variance) + (error * error) / variance) / 2;
}
