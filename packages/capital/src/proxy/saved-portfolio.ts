import type { Portfolio, PortfolioHolding } from '@tailgrid/contracts';
import { z } from 'zod';

const ON_FACTORS = ['factor', 'factorCall', 'factorPut'];
const ON_RATES = ['zeroCoupon', 'caplet', 'floorlet'];
const ON_INDICES = ['index', 'call', 'put'];

const number = z.number();
const position = z.int().min(0);

export const portfolioSchema = z.strictObject({
  holdings: z
    .array(
      z.strictObject({
        instrument: z.enum(['cash', ...ON_FACTORS, ...ON_RATES, ...ON_INDICES]),
        underlying: z.string().optional(),
        weights: z.array(number),
        term: position.optional(),
        strike: number.optional(),
        quantity: number,
      }),
    )
    .max(1000),
  market: z
    .strictObject({
      discountFactors: z.array(number.positive()),
      rates: z.array(z.strictObject({ factor: position, sensitivities: z.array(number) })),
      rateVolatility: number.min(0),
      indices: z.array(
        z.strictObject({ name: z.string(), factor: position, price: number, sensitivity: number, volatility: number }),
      ),
    })
    .optional(),
});

/** Whether the portfolio has all that it takes to price a holding on so many factors. */
export function canPrice({ market }: Portfolio, holding: PortfolioHolding, factors: number): boolean {
  const { instrument, underlying, weights, term = 0 } = holding;
  if (instrument === 'cash') return true;
  if (ON_FACTORS.includes(instrument)) return weights.length === factors;
  if (!market || term >= market.discountFactors.length) return false;
  const hasRates = market.rates.every(({ factor, sensitivities }) => factor < factors && term < sensitivities.length);
  const hasIndex = market.indices.some(({ name, factor }) => name === underlying && factor < factors);
  return hasRates && (ON_RATES.includes(instrument) || hasIndex);
}
