import { type Curve, type Problem, problemsUnder } from '@tailgrid/contracts';
import { isPositiveSemiDefinite, nearestPrintableCorrelation } from '@tailgrid/numerics';
import { z } from 'zod';
import { yearlyDiscountFactors } from './curve.ts';
import { missingParameters, nominalRatesOf } from './rates/families.ts';
import { liborProblems, rateModelSchema } from './rates/settings.ts';
import { normalVolatility, swapOf } from './rates/swaption.ts';

/** Where no other model of rates is given. */
const HULL_WHITE = { meanReversion: 0.05, rateVolatility: 0.008 } as const;

const correlation = z.number().min(-1).max(1).default(0);

const fields = z.strictObject({
  meanReversion: z.number().min(0).max(5).optional().meta({ default: HULL_WHITE.meanReversion }),
  rateVolatility: z.number().min(0).max(0.1).optional().meta({ default: HULL_WHITE.rateVolatility }),
  rates: rateModelSchema.optional(),
  equityVolatility: z.number().min(0).max(1).default(0.18),
  propertyVolatility: z.number().min(0).max(1).default(0.1),
  rateEquityCorrelation: correlation,
  ratePropertyCorrelation: correlation,
  equityPropertyCorrelation: correlation,
});

export type RiskNeutralMarket = z.output<typeof fields>;

export const riskNeutralMarketSchema = fields
  .overwrite((market) => (market.rates ? market : { ...market, ...hullWhiteOf(market) }))
  .superRefine((market, context) => {
    for (const { path = [], message } of context.issues.length === 0 ? otherRateProblems(market) : [])
      context.addIssue({ code: 'custom', path: [...path], message });
    const matrix = driverCorrelation(market);
    if (isPositiveSemiDefinite(matrix)) return;
    const [[, rateEquity, rateProperty], [, , equityProperty]] = nearestPrintableCorrelation(matrix);
    context.addIssue({
      code: 'custom',
      message:
        'its three correlations cannot hold together; the nearest that can are ' +
        `rateEquityCorrelation ${rateEquity}, ratePropertyCorrelation ${rateProperty}, ` +
        `equityPropertyCorrelation ${equityProperty}`,
    });
  });

/** Between the Brownian motions of rates, equity and property, in that order. */
export function driverCorrelation(market: RiskNeutralMarket): number[][] {
  const { rateEquityCorrelation, ratePropertyCorrelation, equityPropertyCorrelation } = market;
  return [
    [1, rateEquityCorrelation, ratePropertyCorrelation],
    [rateEquityCorrelation, 1, equityPropertyCorrelation],
    [ratePropertyCorrelation, equityPropertyCorrelation, 1],
  ];
}

export function hullWhiteOf(market: RiskNeutralMarket): { meanReversion: number; rateVolatility: number } {
  const { meanReversion = HULL_WHITE.meanReversion, rateVolatility = HULL_WHITE.rateVolatility } = market;
  return { meanReversion, rateVolatility };
}

function* otherRateProblems(market: RiskNeutralMarket): Iterable<Problem> {
  if (!market.rates) return;
  for (const key of ['meanReversion', 'rateVolatility'] as const)
    if (market[key] !== undefined) yield { path: [key], message: 'does not apply when rates is given' };
  yield* problemsUnder(['rates'], missingParameters(market.rates, '; the scenarios study can calibrate it'));
}

/** The rules between the market and a curve that is read up to `lastYear`. */
export function riskNeutralProblems({ rates }: RiskNeutralMarket, curve: Curve, lastYear: number): Problem[] {
  return rates ? problemsUnder(['rates'], liborProblems(rates, curve, lastYear)) : [];
}

/** For another model than Hull-White, the normal volatility of the one-year rate a year from now. */
export function shortRateVolatility(market: RiskNeutralMarket, curve: Curve): number {
  if (!market.rates) return hullWhiteOf(market).rateVolatility;
  const discountFactors = yearlyDiscountFactors(curve, 2);
  const swap = swapOf(discountFactors, 1, 1);
  return normalVolatility({ swap, strikeOffset: 0 }, nominalRatesOf(market.rates).pricer(discountFactors)(swap)(0));
}
