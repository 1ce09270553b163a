import { normalCdf, normalDensity } from '@tailgrid/numerics';

/** The mean of the positive part of a normal variable: an undiscounted option, whose moneyness is `mean`. */
export function bachelier(mean: number, deviation: number): number {
  if (deviation === 0) return Math.max(mean, 0);
  return mean * normalCdf(mean / deviation) + deviation * normalDensity(mean / deviation);
}
