import { bachelier } from '@tailgrid/market';
import { bisect, normalDensity } from '@tailgrid/numerics';

const BASIS_POINT = 1e-4;

export interface SwaptionTerms {
  readonly annuity: number;
  /** In years. */
  readonly expiry: number;
  /** The forward swap rate less the strike for a payer, and the other way round for a receiver. */
  readonly moneyness: number;
}

/** For a notional of 1, under Bachelier's model. */
export function swaptionPrice({ annuity, expiry, moneyness }: SwaptionTerms, volatilityBp: number): number {
  return annuity * bachelier(moneyness, volatilityBp * BASIS_POINT * Math.sqrt(expiry));
}

/** At the money, the price is this times the volatility. No other strike's grows faster. */
export function pricePerBasisPoint({ annuity, expiry }: Omit<SwaptionTerms, 'moneyness'>): number {
  return annuity * BASIS_POINT * Math.sqrt(expiry) * normalDensity(0);
}

/** The inverse of `swaptionPrice`. At the money it is linear, and a negative price gives a negative volatility. */
export function impliedVolatilityBp(terms: SwaptionTerms, price: number): number {
  const { annuity, moneyness } = terms;
  const enough = (price + annuity * Math.abs(moneyness)) / pricePerBasisPoint(terms);
  return moneyness === 0 ? enough : bisect((volatility) => swaptionPrice(terms, volatility) - price, 0, enough);
}
