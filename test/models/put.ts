import { normalCdf } from '@tailgrid/numerics';
import { expect } from 'vitest';
import { example } from './support.ts';

export const unitLinked = (parameters) => ({ name: 'unit-linked', file: example('unit-linked.ts'), parameters });
export const plainPut = { name: 'put', file: example('put.js') };
/** The same put, whose own funds today and under the regulation's shocks are closed forms. */
export const builtInPut = { name: 'guarantee', share: 0, rateVolatility: 0 };

/** The mean and the standard deviation of a put's discounted payoff, under Black and Scholes. */
export function putMoments({ spot, strike, rate, volatility, years }) {
  const deviation = volatility * Math.sqrt(years);
  const forward = spot * Math.exp(rate * years);
  const d = (Math.log(strike / forward) + deviation ** 2 / 2) / deviation;
  const [below, first, second] = [0, 1, 2].map(
    (k) => forward ** k * Math.exp((k * (k - 1) * deviation ** 2) / 2) * normalCdf(d - k * deviation),
  );
  const [mean, square] = [strike * below - first, strike ** 2 * below - 2 * strike * first + second];
  const discount = Math.exp(-rate * years);
  return { mean: discount * mean, deviation: discount * Math.sqrt(square - mean ** 2) };
}

const at = (spot, years) => putMoments({ spot, strike: 100, rate: 0.02, volatility: 0.2, years }).mean;
// Own funds rise with the stock, so their quantile is their value at the stock's.
const exact = Math.exp(-0.02) * at(100 * Math.exp(0.05 - 0.02 - 0.2 * 2.575829303549), 9) - at(100, 10);

export const expectExact = ({ scr, interval }) => {
  const halfWidth = (interval.high - interval.low) / 2;
  expect(halfWidth).toBeLessThan(0.35 * exact);
  // Twice the 95% interval is about four standard errors.
  expect(Math.abs(scr - exact)).toBeLessThan(2 * halfWidth);
};

export const vectorPut = unitLinked({
  policies: [{ count: 1, fund: 100, guarantee: 100, term: 10 }],
  cash: 30,
  volatility: 0.2,
  drift: 0.05,
  rateVolatility: 0,
});
