import fc from 'fast-check';
import { expect, test } from 'vitest';
import { smithWilsonDiscountFactor, smithWilsonRates } from './smith-wilson.ts';
import { convergingSmithWilson, fitSmithWilson, parSwap, zeroCoupon } from './smith-wilson-fit.ts';

const UFR = 0.033;

/** By a central difference, which owes nothing to the formula that the search uses. */
function forwardGap(curve, years) {
  const logPrice = (t) => Math.log(smithWilsonDiscountFactor(curve, t));
  return Math.abs((logPrice(years - 1e-3) - logPrice(years + 1e-3)) / 2e-3 - Math.log(1 + UFR));
}

test('par swaps, one at half a year, all reprice, and the forward is within 1 bp of its limit at convergence', () => {
  const quotes = [
    [0.5, 0.021],
    [1, 0.0205],
    [2, 0.021],
    [5, 0.024],
    [10, 0.027],
    [20, 0.028],
  ];
  const swaps = quotes.map(([maturity, rate]) => parSwap(maturity, rate, 1));
  const curve = convergingSmithWilson(swaps, UFR, 60);
  const price = (years) => smithWilsonDiscountFactor(curve, years);
  expect(price(0.5)).toBeCloseTo(1 / (1 + 0.021 / 2), 11);
  for (const [maturity, rate] of quotes.slice(1)) {
    const annuity = Array.from({ length: maturity }, (_, i) => price(i + 1)).reduce((sum, p) => sum + p);
    expect((1 - price(maturity)) / annuity).toBeCloseTo(rate, 11);
  }
  expect(forwardGap(curve, 60)).toBeLessThanOrEqual(1e-4);
  expect(forwardGap(fitSmithWilson(swaps, UFR, curve.alpha - 1e-6), 60)).toBeGreaterThan(1e-4);
});

test('a swap has its short period first', () => {
  expect(parSwap(1.25, 0.04, 2).payments).toEqual([
    { date: 1.25, amount: 1.02 },
    { date: 0.75, amount: 0.02 },
    { date: 0.25, amount: 0.01 },
  ]);
});

test('rates at the ultimate forward rate stay there, with the least alpha', () => {
  const curve = convergingSmithWilson(
    [1, 5, 20].map((maturity) => zeroCoupon(maturity, UFR)),
    UFR,
    60,
  );
  expect(curve.alpha).toBe(0.05);
  for (const rate of smithWilsonRates(curve, [0.1, 3, 150]).rates) expect(rate).toBeCloseTo(UFR, 12);
});

test('any zero rates, negative ones too, are met exactly', () => {
  const maturities = fc.uniqueArray(fc.integer({ min: 1, max: 120 }), { minLength: 1, maxLength: 15 });
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    maturities,
    number(-0.01, 0.06),
    number(-0.02, 0.02),
    number(0.05, 1),
    (quarters, level, slope, alpha) => {
      const years = quarters.map((quarter) => quarter / 4);
      const rates = years.map((t) => level + slope * Math.exp(-t / 5));
      const curve = fitSmithWilson(
        years.map((t, i) => zeroCoupon(t, rates[i])),
        UFR,
        alpha,
      );
      for (const [i, rate] of smithWilsonRates(curve, years).rates.entries()) expect(rate).toBeCloseTo(rates[i], 8);
    },
  );
  fc.assert(property, { seed: 5 });
});

test('quotes that contradict each other, or cannot converge in time, are refused', () => {
  expect(() => fitSmithWilson([zeroCoupon(5, 0.01), zeroCoupon(5 + 1e-9, 0.03)], UFR, 0.1)).toThrow(/cannot reprice/);
  expect(() => convergingSmithWilson([zeroCoupon(20, 0)], UFR, 20.5)).toThrow(/no alpha up to 1/);
});
