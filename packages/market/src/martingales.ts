import type { MartingaleCheck } from '@tailgrid/contracts';
import { normalQuantile } from '@tailgrid/numerics';

/** `inconclusive`: there were too few scenarios to tell an error from noise. */
export type Verdict = 'passed' | 'failed' | 'inconclusive';

export interface Judgement {
  readonly tolerance?: number;
  readonly verdict: Verdict;
}

export interface JudgedMartingale extends MartingaleCheck, Judgement {}

export interface MartingaleTests {
  readonly martingales: readonly JudgedMartingale[];
  readonly martingaleVerdict: Verdict;
  /** In standard errors. */
  readonly martingaleLimit: number;
}

/**
 * Deflated prices are lognormal. A small sample misses their rare high values, so its mean and its standard error are
 * low together, and with 32 antithetic pairs a sound model passes the limit in about one run in five.
 */
export const LEAST_MARTINGALE_DRAWS = 1000;
/** A smaller relative standard error is only rounding. */
const LEAST_NOISE = 1e-9;

/** In standard errors, for each of so many checks. Bonferroni's bound holds however they are correlated. */
export function familyLimit(falseAlarmRate: number, checks: number): number {
  return -normalQuantile(falseAlarmRate / (2 * Math.max(1, checks)));
}

/** `falseAlarmRate` is the chance that a sound model fails any check, and `rounding` the relative gap that always passes. */
export function judgeMartingales(
  sample: { readonly martingales: readonly MartingaleCheck[]; readonly draws: number },
  { falseAlarmRate, rounding }: { readonly falseAlarmRate: number; readonly rounding: number },
): MartingaleTests {
  const martingaleLimit = familyLimit(falseAlarmRate, sample.martingales.length);
  const martingales = sample.martingales.map((check): JudgedMartingale => {
    const { tolerance, verdict } = judged(check.mean - 1, check.standardError, martingaleLimit, rounding);
    const doubtful = verdict === 'failed' && sample.draws < LEAST_MARTINGALE_DRAWS && isNoisy(check);
    return { ...check, tolerance, verdict: doubtful ? 'inconclusive' : verdict };
  });
  return { martingales, martingaleVerdict: verdictOnAll(martingales), martingaleLimit };
}

/** The check whose gap is the largest share of what it is allowed. */
export function worstOf(checks: readonly JudgedMartingale[]): JudgedMartingale {
  const strain = ({ mean, tolerance = 1 }: JudgedMartingale): number => Math.abs(mean - 1) / tolerance;
  return checks.reduce((worst, check) => (strain(check) > strain(worst) ? check : worst));
}

export function isNoisy({ standardError = 0 }: MartingaleCheck): boolean {
  return standardError > LEAST_NOISE;
}

/** A failure must catch the eye. */
export function verdictText(verdict: Verdict): string {
  return verdict === 'failed' ? 'FAILED' : verdict;
}

export function verdictOnAll(checks: readonly Judgement[]): Verdict {
  if (checks.some(({ verdict }) => verdict === 'failed')) return 'failed';
  return checks.length > 0 && checks.every(({ verdict }) => verdict === 'passed') ? 'passed' : 'inconclusive';
}

/** A gap passes within `limit` standard errors, or if it is at most `least`. */
export function judged(gap: number, standardError: number | undefined, limit: number, least: number): Judgement {
  const tolerance = Math.max(limit * (standardError ?? 0), least);
  if (Math.abs(gap) <= tolerance) return { tolerance, verdict: 'passed' };
  return standardError === undefined ? { verdict: 'inconclusive' } : { tolerance, verdict: 'failed' };
}
