import { isPositiveSemiDefinite, nearestPrintableCorrelation } from '@tailgrid/numerics';
import { z } from 'zod';

const correlation = z.number().min(-1).max(1).default(0);

const fields = z.strictObject({
  meanReversion: z.number().min(0).max(5).default(0.05),
  rateVolatility: z.number().min(0).max(0.1).default(0.008),
  equityVolatility: z.number().min(0).max(1).default(0.18),
  propertyVolatility: z.number().min(0).max(1).default(0.1),
  rateEquityCorrelation: correlation,
  ratePropertyCorrelation: correlation,
  equityPropertyCorrelation: correlation,
});

export type RiskNeutralMarket = z.output<typeof fields>;

export const riskNeutralMarketSchema = fields.superRefine((market, context) => {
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
