import { expm1, log1p } from '@tailgrid/numerics';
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
