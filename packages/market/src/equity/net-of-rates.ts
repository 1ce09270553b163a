// An index is its own martingale over the deflator, so an option on it feels the noise of interest rates too.
import { sum, weightedSum } from '@tailgrid/numerics';
import type { RateNoise } from '../asset-model.ts';

/** In volatility: a smaller gap between the paths and the formula gets no warning. */
const TOLERATED_GAP = 0.005;

/** `variances` are of the log up to each year end from 0. Gives the volatility in each year from 0. */
export function yearlyVolatilities(variances: readonly number[]): number[] {
  return variances.slice(1).map((variance, year) => Math.sqrt(Math.max(variance - variances[year], 0)));
}

/** Of the log of the index at `expiry`. A year for which `own` has no volatility adds only the rates' noise. */
function varianceWithRates(own: readonly number[], { variances, covariances }: RateNoise, expiry: number): number {
  const lived = own.slice(0, expiry);
  const shared = sum(lived.map((volatility, year) => volatility * covariances[year][expiry]));
  return weightedSum(lived, lived) + 2 * shared + variances[expiry];
}

/** The volatility in each year that, with the rates' noise, comes nearest to the variance at that year's end. */
export function netOfRates(variances: readonly number[], noise: RateNoise): number[] {
  const own: number[] = [];
  for (let expiry = 1; expiry < variances.length; expiry++) {
    const covariance = noise.covariances[expiry - 1][expiry];
    const lacking = variances[expiry] - varianceWithRates(own, noise, expiry);
    own.push(Math.max(Math.sqrt(Math.max(covariance * covariance + lacking, 0)) - covariance, 0));
  }
  return own;
}

/** The option at the money that the paths will price furthest from the formula, if that is far. */
export function widestGap(variances: readonly number[], own: readonly number[], noise: RateNoise): string | undefined {
  const [{ expiry, formula, paths, gap }] = own
    .map((_, year) => {
      const expiry = year + 1;
      const [formula, paths] = [variances[expiry], varianceWithRates(own, noise, expiry)].map((variance) =>
        Math.sqrt(variance / expiry),
      );
      return { expiry, formula, paths, gap: Math.abs(paths - formula) };
    })
    .sort((a, b) => b.gap - a.gap);
  if (gap <= TOLERATED_GAP) return undefined;
  return `its ${expiry}-year option at the money has a volatility of about ${inPercent(paths)} on the paths, and ${inPercent(formula)} by the formula`;
}

const inPercent = (fraction: number): string => `${(100 * fraction).toFixed(1)}%`;
