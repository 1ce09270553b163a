import { normalCdf, normalQuantile } from '@tailgrid/numerics';
import { defaultRateCdf, jointPd, MOST_CORRELATION, type Risk } from '../loss/one-factor.ts';

/** Infinitely many names that are alike. */
export interface LargePool extends Risk {
  readonly lgd: number;
}

/** It bears the pool's losses between these shares of the pool. */
export interface Tranche {
  readonly attachment: number;
  readonly detachment: number;
}

/** A name's asset is correlated with the factor by the root of this, which is the most that `jointPd` takes. */
export const MOST_POOL_CORRELATION: number = MOST_CORRELATION * MOST_CORRELATION;

/** The mean of the pool's loss above a level, both as shares of the pool. */
function expectedExcess(pool: LargePool, level: number): number {
  const { pd, correlation, lgd } = pool;
  if (level >= lgd) return 0;
  const rate = level / lgd;
  const isCertain = correlation === 0 || pd === 0 || pd === 1 || rate === 0;
  const chance = isCertain ? Number(pd > rate) : 1 - defaultRateCdf(pool, rate);
  if (chance === 0 || chance === 1) return lgd * Math.max(pd - rate, 0);
  return lgd * (jointPd(pd, chance, Math.sqrt(correlation)) - rate * chance);
}

/** As a share of the tranche (Vasicek 2002). */
export function expectedTrancheLoss(pool: LargePool, { attachment, detachment }: Tranche): number {
  const loss = (expectedExcess(pool, attachment) - expectedExcess(pool, detachment)) / (detachment - attachment);
  return Math.min(Math.max(loss, 0), 1);
}

/** Once the factor is known to be normal with this mean and a variance below 1, the pool is another large pool. */
export function poolGiven({ pd, correlation, lgd }: LargePool, factorMean: number, factorVariance: number): LargePool {
  const variance = 1 - correlation + correlation * factorVariance;
  return {
    pd: normalCdf((normalQuantile(pd) - Math.sqrt(correlation) * factorMean) / Math.sqrt(variance)),
    correlation: (correlation * factorVariance) / variance,
    lgd,
  };
}
