import type { Curve } from '@tailgrid/contracts';
import { exp, expm1, log, log1p } from '@tailgrid/numerics';
import { z } from 'zod';

export const ZERO_RATES = { least: -0.5, most: 1 } as const;

export const curveSchema = z
  .strictObject({
    maturities: z.array(z.number().positive().max(1000)).min(1).max(100_000),
    rates: z.array(z.number().min(ZERO_RATES.least).max(ZERO_RATES.most)),
  })
  .superRefine(({ maturities, rates }, context) => {
    if (rates.length !== maturities.length) {
      const message = `has ${rates.length} entries for ${maturities.length} maturities`;
      context.addIssue({ code: 'custom', path: ['rates'], message });
    }
    for (let i = 1; i < maturities.length; i++) {
      if (maturities[i] > maturities[i - 1]) continue;
      const message = `must be above the maturity before it, ${maturities[i - 1]}, got ${maturities[i]}`;
      context.addIssue({ code: 'custom', path: ['maturities', i], message });
    }
  });

/** The price today of 1 paid in so many years. Forward rates are flat between maturities, and the last one continues. */
export function discountFactor({ maturities, rates }: Curve, years: number): number {
  const found = maturities.findIndex((maturity) => maturity >= years);
  const next = found < 0 ? maturities.length - 1 : found;
  const logDiscount = (i: number): number => (i < 0 ? 0 : -maturities[i] * log1p(rates[i]));
  const start = next === 0 ? 0 : maturities[next - 1];
  const weight = (years - start) / (maturities[next] - start);
  return exp((1 - weight) * logDiscount(next - 1) + weight * logDiscount(next));
}

/** With annual compounding. */
export function zeroRate(curve: Curve, years: number): number {
  return expm1(-log(discountFactor(curve, years)) / years);
}

/** The discount factors of years 0, 1, ..., `lastYear`. */
export function yearlyDiscountFactors(curve: Curve, lastYear: number): Float64Array {
  return Float64Array.from({ length: lastYear + 1 }, (_, year) => discountFactor(curve, year));
}
