import { type Checks, checksOf } from '@tailgrid/alm';
import type { CapitalResult, Interval } from '@tailgrid/contracts';
import { type Amounts, amountsLike, capitalised, type Format, percent, significant } from '@tailgrid/report';

/** A result, with what every part of its report needs. */
export interface ShownResult extends CapitalResult {
  readonly interval: Interval;
  /** The size of amount that the report's decimals are chosen for. */
  readonly typicalAmount: number;
  readonly amounts: Amounts;
  /** Where there is a valuation. */
  readonly checks?: Checks;
  /** Whether the SCR is net of `errors.bias`. */
  readonly biasIsTakenOut: boolean;
}

export function shown(result: CapitalResult, jackknife = false): ShownResult {
  const { interval, scr, ownFunds0, valuation } = result;
  if (!interval) throw new Error('the capital result has no interval');
  const size = Math.max(Math.abs(ownFunds0), valuation?.bestEstimate ?? 0);
  // An SCR that is only rounding error must not set the scale.
  const typicalAmount = Math.abs(scr) > 1e-9 * size ? scr : ownFunds0;
  const checks = valuation && checksOf(valuation);
  const biasIsTakenOut = jackknife || Boolean(result.steering ?? result.splitting ?? result.multilevel);
  return { ...result, interval, typicalAmount, amounts: amountsLike(typicalAmount), checks, biasIsTakenOut };
}

/** A level or a confidence, as it was given: "99.5%". */
export const probability: Format = percent(0, 8);

/** Such as "once in 200 years". */
export function oddsOf(level: number): string {
  return `once in ${significant(3)(1 / (1 - level))} years`;
}

const FACTOR_LABELS = new Map([
  ['rateLevel', 'Interest rate level'],
  ['rateSlope', 'Interest rate slope'],
  ['rate', 'Interest rate'],
  ['spread', 'Credit spread'],
  ['lapse', 'Lapses'],
  ['expense', 'Expenses'],
]);

export function factorLabel(factor: string): string {
  return FACTOR_LABELS.get(factor) ?? capitalised(factor);
}

/** Today's own funds less those at one year, discounted. */
export function lossAt(ownFunds1: number, { ownFunds0, discountFactor }: CapitalResult): number {
  return ownFunds0 - discountFactor * ownFunds1;
}
