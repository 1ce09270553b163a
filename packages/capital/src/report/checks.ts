import type { FundValuation, MartingaleCheck } from '@tailgrid/contracts';
import { normalQuantile } from '@tailgrid/numerics';

/** `unmeasured`: there were too few secondaries to tell an error from noise. */
export type Verdict = 'passed' | 'failed' | 'unmeasured';

export const VERDICT_WORDS: Record<Verdict, string> = {
  passed: 'passed',
  failed: 'FAILED',
  unmeasured: 'not measured',
};

interface Judgement {
  readonly tolerance?: number;
  readonly verdict: Verdict;
}

export interface JudgedMartingale extends MartingaleCheck, Judgement {}

export interface Checks {
  readonly leakage: Judgement;
  readonly martingales: readonly JudgedMartingale[];
  readonly martingaleVerdict: Verdict;
  /** In standard errors. */
  readonly martingaleLimit: number;
}

export const LEAKAGE_LIMIT = 3;
/** The chance that a sound model fails any of the martingale checks. */
export const FALSE_ALARM_RATE = 0.01;
/** Relative. All that is allowed at zero volatility. */
const ROUNDING = 1e-9;

export function assetsOf({ bonds, equity, property, cash }: FundValuation): number {
  return bonds + equity + property + cash;
}

export function checksOf(valuation: FundValuation): Checks {
  // Bonferroni's bound holds however the checks are correlated.
  const martingaleLimit = -normalQuantile(FALSE_ALARM_RATE / (2 * Math.max(1, valuation.martingales.length)));
  const martingales = valuation.martingales.map((check) => ({
    ...check,
    ...judged(check.mean - 1, check.standardError, martingaleLimit, 1),
  }));
  return {
    leakage: judged(valuation.leakage, valuation.leakageStandardError, LEAKAGE_LIMIT, assetsOf(valuation)),
    martingales,
    martingaleVerdict: verdictOnAll(martingales),
    martingaleLimit,
  };
}

export function verdictOnAll(checks: readonly Judgement[]): Verdict {
  if (checks.some(({ verdict }) => verdict === 'failed')) return 'failed';
  return checks.length > 0 && checks.every(({ verdict }) => verdict === 'passed') ? 'passed' : 'unmeasured';
}

function judged(gap: number, standardError: number | undefined, limit: number, size: number): Judgement {
  const tolerance = Math.max(limit * (standardError ?? 0), ROUNDING * Math.abs(size));
  if (Math.abs(gap) <= tolerance) return { tolerance, verdict: 'passed' };
  return standardError === undefined ? { verdict: 'unmeasured' } : { tolerance, verdict: 'failed' };
}
