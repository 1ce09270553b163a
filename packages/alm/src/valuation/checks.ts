import type { FundValuation, MartingaleCheck } from '@tailgrid/contracts';
import { normalQuantile } from '@tailgrid/numerics';

/** `inconclusive`: there were too few scenarios to tell an error from noise. */
type Verdict = 'passed' | 'failed' | 'inconclusive';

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
/**
 * Deflated prices are lognormal. A small sample misses their rare high values, so its mean and its standard error are
 * low together, and with 32 antithetic pairs a sound model passes the limit in about one run in five.
 */
export const LEAST_MARTINGALE_DRAWS = 1000;
/** Relative. All that is allowed at zero volatility. */
const ROUNDING = 1e-9;

export function assetsOf({ bonds, equity, property, cash }: FundValuation): number {
  return bonds + equity + property + cash;
}

/** `rounding` is the relative gap that always passes. */
export function checksOf(valuation: FundValuation, rounding = ROUNDING): Checks {
  // Bonferroni's bound holds however the checks are correlated.
  const martingaleLimit = -normalQuantile(FALSE_ALARM_RATE / (2 * Math.max(1, valuation.martingales.length)));
  const martingales = valuation.martingales.map((check): JudgedMartingale => {
    const { tolerance, verdict } = judged(check.mean - 1, check.standardError, martingaleLimit, rounding);
    const doubtful = verdict === 'failed' && valuation.draws < LEAST_MARTINGALE_DRAWS && isNoisy(check);
    return { ...check, tolerance, verdict: doubtful ? 'inconclusive' : verdict };
  });
  return {
    leakage: judged(
      valuation.leakage,
      valuation.leakageStandardError,
      LEAKAGE_LIMIT,
      rounding * Math.abs(assetsOf(valuation)),
    ),
    martingales,
    martingaleVerdict: verdictOnAll(martingales),
    martingaleLimit,
  };
}

/** `scenarios` is the name of the setting that counts them. */
export function failedChecks(valuation: FundValuation, scenarios = 'secondaries'): string[] {
  const { leakage, martingaleVerdict } = checksOf(valuation);
  const failures = [
    leakage.verdict === 'failed' && `leaks by more than ${LEAKAGE_LIMIT} standard errors`,
    martingaleVerdict === 'failed' && 'fails a martingale check',
  ];
  return failures.flatMap((failure) =>
    failure
      ? [
          `Today's valuation ${failure}. A sound one sometimes does, the more often the fewer its ${scenarios}: check with more.`,
        ]
      : [],
  );
}

export function isNoisy({ standardError = 0 }: MartingaleCheck): boolean {
  return standardError > ROUNDING;
}

/** A failure must catch the eye. */
export function verdictText(verdict: Verdict): string {
  return verdict === 'failed' ? 'FAILED' : verdict;
}

export function verdictOnAll(checks: readonly Judgement[]): Verdict {
  if (checks.some(({ verdict }) => verdict === 'failed')) return 'failed';
  return checks.length > 0 && checks.every(({ verdict }) => verdict === 'passed') ? 'passed' : 'inconclusive';
}

function judged(gap: number, standardError: number | undefined, limit: number, least: number): Judgement {
  const tolerance = Math.max(limit * (standardError ?? 0), least);
  if (Math.abs(gap) <= tolerance) return { tolerance, verdict: 'passed' };
  return standardError === undefined ? { verdict: 'inconclusive' } : { tolerance, verdict: 'failed' };
}
