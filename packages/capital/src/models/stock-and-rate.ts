import type { FactorMarket } from '@tailgrid/contracts';
import { exp, expm1, log1p } from '@tailgrid/numerics';
import type { ExactResponse } from './model.ts';

export interface ShockedMarket {
  /** The stock's price, over what it was. */
  readonly stock: number;
  /** Continuously compounded. */
  zeroRate(maturity: number): number;
}

/** Of a model with one stock, one continuously compounded rate, and own funds in closed form. */
export function stockAndRateShocks(rate: number, ownFundsIn: (market: ShockedMarket) => number): ExactResponse {
  const annualRate = expm1(rate);
  return {
    kinds: ['rates', 'equity'],
    warnings: ['The stock of this model is taken to be listed equity, of type 1.'],
    ownFundsAfter: (shock) =>
      ownFundsIn({
        stock: shock.kind === 'equity' && shock.type === 1 ? 1 - shock.fall : 1,
        zeroRate: (maturity) => (shock.kind === 'rates' ? log1p(annualRate + shock.move(maturity, annualRate)) : rate),
      }),
  };
}

interface StockAndRate {
  readonly drift: number;
  readonly volatility: number;
  readonly rate: number;
  /** Absent where the rate is not a risk factor. */
  readonly rateVolatility?: number;
  readonly maturity: number;
}

/** The first factor drives a lognormal stock, and the second, if there is one, shifts a flat curve. */
export function stockAndRateMarket({ drift, volatility, rate, rateVolatility, maturity }: StockAndRate): FactorMarket {
  const terms = Array.from({ length: Math.max(2, Math.ceil(maturity)) }, (_, term) => term);
  const price = exp(drift - (volatility * volatility) / 2);
  return {
    discountFactors: terms.map((term) => exp(-rate * term)),
    rates:
      rateVolatility === undefined ? [] : [{ factor: 1, sensitivities: terms.map((term) => -rateVolatility * term) }],
    rateVolatility: rateVolatility ?? 0,
    indices: [{ name: 'equity', factor: 0, price, sensitivity: volatility, volatility }],
  };
}
