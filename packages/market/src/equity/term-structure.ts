// Black-Scholes with a volatility that depends on time alone. Each form gives the variance of log M up to a date.
import { decayed } from '../hull-white.ts';
import type { Values } from '../parameters.ts';

export type TotalVariance = (years: number) => number;

export interface AtTheMoney {
  readonly expiry: number;
  readonly volatility: number;
}

export const varianceOf = ({ expiry, volatility }: AtTheMoney): number => expiry * volatility * volatility;

/** Constant from one expiry to the next, and after the last as just before it. The variance must never fall. */
export function steppedVariance(quotes: readonly AtTheMoney[]): TotalVariance {
  const knots = [{ expiry: 0, volatility: 0 }, ...quotes];
  return (years) => {
    const found = quotes.findIndex(({ expiry }) => expiry >= years);
    const from = found < 0 ? quotes.length - 1 : found;
    const [before, after] = [knots[from], knots[from + 1]];
    const share = (years - before.expiry) / (after.expiry - before.expiry);
    return varianceOf(before) + share * (varianceOf(after) - varianceOf(before));
  };
}

/** The volatility at time t is sigmaInf + (sigma0 - sigmaInf) exp(-decay t). */
export const DECAYING_RANGES = { sigma0: [0, 2], sigmaInf: [0, 2], decay: [0.001, 20] } as const;

export function decayingVariance({ sigma0, sigmaInf, decay }: Values<keyof typeof DECAYING_RANGES>): TotalVariance {
  const gap = sigma0 - sigmaInf;
  return (years) =>
    sigmaInf * sigmaInf * years + 2 * sigmaInf * gap * decayed(decay, years) + gap * gap * decayed(2 * decay, years);
}
