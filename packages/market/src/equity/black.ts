// Options on a forward of 1, undiscounted, and always out of the money: the put up to the forward, and the call above it.
import { exp, log, normalDensity } from '@tailgrid/numerics';
import { blackScholesPut } from '../black-scholes.ts';

export interface ForwardOption {
  /** In years. */
  readonly expiry: number;
  /** The log of the strike over the forward. */
  readonly logMoneyness: number;
}

export function blackPrice({ expiry, logMoneyness }: ForwardOption, volatility: number): number {
  // A call at K is worth K puts at 1 / K.
  const put = blackScholesPut({ spot: 1, strike: exp(-Math.abs(logMoneyness)), rate: 0, volatility, maturity: expiry });
  return logMoneyness > 0 ? put * exp(logMoneyness) : put;
}

export function blackVega({ expiry, logMoneyness }: ForwardOption, volatility: number): number {
  const deviation = volatility * Math.sqrt(expiry);
  return normalDensity(deviation / 2 - logMoneyness / deviation) * Math.sqrt(expiry);
}

/** Whether some volatility above 0 gives this price. */
export function isFreeOfArbitrage({ logMoneyness }: ForwardOption, price: number): boolean {
  return price > 0 && price < exp(Math.min(logMoneyness, 0));
}

const MOST_STEPS = 100;

/**
 * By Newton's method on the log of the price, which is concave, within a bracket. A calibration inverts each quote
 * hundreds of times from a good guess, and this takes three prices where bisection takes sixty.
 */
export function blackVolatility(option: ForwardOption, price: number, guess = 0.2): number {
  if (!isFreeOfArbitrage(option, price))
    throw new RangeError(`no volatility gives the price ${price} on a forward of 1`);
  let [low, volatility, high] = [0, guess, Infinity];
  for (let step = 0; step < MOST_STEPS; step++) {
    const here = blackPrice(option, volatility);
    if (here < price) low = volatility;
    else high = volatility;
    const next = volatility + (log(price / here) * here) / blackVega(option, volatility);
    if (Math.abs(next - volatility) < 1e-7 * volatility) return next;
    volatility = next > low && next < high ? next : Math.min((low + high) / 2, 2 * volatility);
  }
  return volatility;
}

/** Options that are in order of expiry, in a list for each. */
export function byExpiry<Option extends ForwardOption>(options: readonly Option[]): Option[][] {
  const lists: Option[][] = [];
  for (const [i, option] of options.entries()) {
    if (option.expiry !== options[i - 1]?.expiry) lists.push([]);
    lists[lists.length - 1].push(option);
  }
  return lists;
}
