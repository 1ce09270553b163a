export type RateDirection = 'up' | 'down';

/** The regulation's least rise of any rate: one point. */
const LEAST_RISE = 0.01;

/**
 * What the standard formula adds to a rate (Delegated Regulation (EU) 2015/35, Articles 166 and 167). `factor` is the
 * relative shock at its maturity. The rate is the basic one, since a volatility adjustment is not shocked.
 */
export function rateShock(direction: RateDirection, basicRate: number, factor: number, leastRise = LEAST_RISE): number {
  if (direction === 'up') return Math.max(leastRise, factor * Math.abs(basicRate));
  return basicRate < 0 ? 0 : -factor * basicRate;
}
