import { inQuadrature, normalCdf, normalDensity } from '@tailgrid/numerics';

/** In standard deviations: beyond this, a smooth step is 0 or 1. */
export const REACH = 7;

/** The mean of a function of `x` plus normal noise of this `deviation`. `blur` is that and the noise already in `x`. */
export type Smoothed = (x: number, deviation: number, blur: number) => number;

/** Of 1 where `x` is positive, and 0 elsewhere. */
export const smoothStep: Smoothed = (x, deviation) =>
  Math.abs(x) > REACH * deviation ? Number(x > 0) : normalCdf(x / deviation);

/** Of that step's derivative. */
export const smoothSlope: Smoothed = (x, deviation) => normalDensity(x / deviation) / deviation;

/** Of its integral, the positive part of `x`. */
export const smoothRamp: Smoothed = (x, deviation, blur) =>
  x * smoothStep(x, deviation, blur) + deviation * normalDensity(x / deviation);

/** Blur shifts a mean in proportion to its square, so doubling that square shows how far (Richardson's extrapolation). */
export function unblurred(smoothed: Smoothed): Smoothed {
  return (x, deviation, blur) => 2 * smoothed(x, deviation, blur) - smoothed(x, inQuadrature(deviation, blur), blur);
}

/** The term after Richardson's: almost 0 for a distribution that is smooth at the scale of the blur. */
export function remainder(smoothed: Smoothed): Smoothed {
  return (x, deviation, blur) => {
    const once = inQuadrature(deviation, blur);
    return smoothed(x, deviation, blur) - 2 * smoothed(x, once, blur) + smoothed(x, inQuadrature(once, blur), blur);
  };
}
