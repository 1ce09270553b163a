import type { EconomyFit } from '@tailgrid/contracts';
import { yearlyDiscountFactors } from '@tailgrid/market';
import { rateFitOf } from '@tailgrid/market/economy';
import { type RatePath, type Swaption, swapOf } from '@tailgrid/market/rates';
import type { ScenariosRequest } from './request.ts';

/** The expiries, and the tenors, at which the paths are compared with the model's formula when there are no quotes. */
export const UNQUOTED_YEARS: readonly number[] = [1, 5, 10, 20];

export interface TestedSwaption extends Swaption {
  readonly marketVolatility?: number;
}

/** Those that expire within the horizon, with the discount factors that they need. */
export function testedSwaptions(
  { curve, horizon }: ScenariosRequest,
  fit: EconomyFit,
): { swaptions: TestedSwaption[]; discountFactors: Float64Array } {
  const { swaptions: quoted } = rateFitOf(fit);
  const unquoted = UNQUOTED_YEARS.flatMap((expiry) =>
    UNQUOTED_YEARS.map((tenor) => ({ expiry, tenor, strikeOffset: 0, marketVolatility: undefined })),
  );
  const within = (quoted.length > 0 ? quoted : unquoted).filter(({ expiry }) => expiry <= horizon);
  const discountFactors = yearlyDiscountFactors(
    curve,
    Math.max(1, ...within.map(({ expiry, tenor }) => expiry + tenor)),
  );
  const swaptions = within.map(({ expiry, tenor, strikeOffset, marketVolatility }) => ({
    swap: swapOf(discountFactors, expiry, tenor),
    strikeOffset,
    marketVolatility,
  }));
  return { swaptions, discountFactors };
}

export function deflatedPayoff(
  { swap: { expiry, tenor, rate }, strikeOffset }: Swaption,
  path: Pick<RatePath, 'deflators' | 'curveAt'>,
): number {
  const prices = path.curveAt(expiry);
  let annuity = 0;
  for (let term = 1; term <= tenor; term++) annuity += prices[term];
  const payer = 1 - prices[tenor] - (rate + strikeOffset) * annuity;
  return path.deflators[expiry] * Math.max(strikeOffset < 0 ? -payer : payer, 0);
}
