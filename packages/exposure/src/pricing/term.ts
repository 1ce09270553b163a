import { exp, normalCdf } from '@tailgrid/numerics';
import { type Form, minus, scaled, shifted, valueIn } from '../scenarios/form.ts';

/** A part of a price: `amount` times exp(`logPrice`), times the normal distribution at `score` if there is one. */
export interface Term {
  readonly amount: number;
  readonly logPrice: Form;
  readonly score?: Form;
}

/** The log of a price of nothing. It is finite, so that sums with it are too. */
export const LOG_OF_ZERO = -1e100;

/** Without volatility an option is worth its payoff, which Black's formula gives in the limit. */
export const LEAST_DEVIATION = 1e-9;

/** The exchange of a strike for a lognormal asset, at maturity. Each is given by the log of its present value. */
export interface Exchange {
  readonly asset: Form;
  readonly strike: Form;
  /** Of the asset's log, at maturity. */
  readonly deviation: number;
}

/** Makes the exchange `amount` times, if the asset ends above the trigger (`side` 1) or below it (-1). */
export function exchangeIf(
  { asset, strike, deviation }: Exchange,
  amount: number,
  side: number,
  trigger: Form,
): Term[] {
  const spread = Math.max(deviation, LEAST_DEVIATION);
  const centre = scaled(minus(asset, trigger), side / spread);
  return [
    { amount, logPrice: asset, score: shifted(centre, (side * spread) / 2) },
    { amount: -amount, logPrice: strike, score: shifted(centre, (-side * spread) / 2) },
  ];
}

/** Black's formula for one call (`right` 1) or one put (-1). */
export const blackTerms = (exchange: Exchange, right: number): Term[] =>
  exchangeIf(exchange, right, right, exchange.strike);

/** For one scenario. Runs use the kernel. */
export function priceIn(scenario: ArrayLike<number>, terms: readonly Term[]): number {
  let price = 0;
  for (const { amount, logPrice, score } of terms)
    price += amount * exp(valueIn(scenario, logPrice)) * (score ? normalCdf(valueIn(scenario, score)) : 1);
  return price;
}
