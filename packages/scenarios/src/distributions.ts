import type { RateDistribution } from '@tailgrid/contracts';
import type { RatePath } from '@tailgrid/market/rates';
import { expm1, log, mean, quantileRank } from '@tailgrid/numerics';

/** The paths whose rates are kept, so that their quantiles are exact. */
export const SAMPLED_PATHS = 20_000;
const QUANTILE_LEVELS: readonly number[] = [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995];

const TERMS = [1, 10];
const YEARS = [1, 2, 3, 5, 10, 15, 20, 30, 40, 50, 75];

export function sampledRates(horizon: number): { term: number; year: number }[] {
  const years = [...YEARS.filter((year) => year < horizon), horizon];
  return TERMS.flatMap((term) => years.map((year) => ({ term, year })));
}

/** With annual compounding. */
export function zeroRateOn(path: RatePath, year: number, term: number): number {
  return expm1(-log(path.curveAt(year)[term]) / term);
}

/** `rates` holds one path's `sampledRates` after another's. */
export function distributionsOf(rates: readonly number[], horizon: number): RateDistribution[] {
  return sampledRates(horizon).map((which, i, { length: each }) => {
    const sorted = Float64Array.from({ length: rates.length / each }, (_, path) => rates[path * each + i]).sort();
    return {
      ...which,
      minimum: sorted[0],
      maximum: sorted[sorted.length - 1],
      mean: mean(sorted),
      negativeShare: sorted.filter((rate) => rate < 0).length / sorted.length,
      quantiles: QUANTILE_LEVELS.map((level) => sorted[quantileRank(level, sorted.length) - 1]),
    };
  });
}
