import { exp, log, normalCdf } from '@tailgrid/numerics';

export interface EuropeanOption {
  readonly spot: number;
  readonly strike: number;
  /** Continuously compounded. */
  readonly rate: number;
  readonly volatility: number;
  readonly maturity: number;
}

export function blackScholesPut({ spot, strike, rate, volatility, maturity }: EuropeanOption): number {
  const discountedStrike = strike * exp(-rate * maturity);
  const deviation = volatility * Math.sqrt(maturity);
  if (deviation === 0) return Math.max(discountedStrike - spot, 0);
  const d1 = log(spot / discountedStrike) / deviation + deviation / 2;
  return discountedStrike * normalCdf(deviation - d1) - spot * normalCdf(-d1);
}
