import fc from 'fast-check';
import { expect, test } from 'vitest';
import { betaCdf, studentCriticalValue } from './distributions.ts';
import { noMoments, observe, pooled, standardError, weightedSum } from './moments.ts';
import { normalCdf, normalQuantile } from './normal.ts';
import { harrellDavisWeights, quantileRank, quantileRankInterval, valueAtRank } from './quantile.ts';

// Expected values are SciPy's.

test.each([
  [-37, 5.7255712225239266e-300],
  [-8, 6.22096057427174e-16],
  [-3, 0.0013498980316300933],
  [-2, 0.022750131948179195],
  [-1, 0.15865525393145707],
  [1.5, 0.9331927987311419],
  [4, 0.9999683287581669],
])('the normal distribution at %d', (x, p) => {
  expect(normalCdf(x) / p).toBeCloseTo(1, 12);
});

test.each([
  [1e-300, -37.0470962993612],
  [1e-5, -4.264890793922825],
  [0.005, -2.575829303548901],
  [0.3, -0.5244005127080409],
  [0.975, 1.959963984540054],
])('the normal quantile at %d', (p, x) => {
  expect(normalQuantile(p) / x).toBeCloseTo(1, 14);
});

test('the normal quantile inverts the distribution', () => {
  const x = fc.integer({ min: -30_000, max: 3000 }).map((i) => i / 1000);
  fc.assert(
    fc.property(x, (value) => Math.abs(normalQuantile(normalCdf(value)) - value) < 1e-12),
    { seed: 1, numRuns: 2000 },
  );
});

test("Student's and the beta distributions", () => {
  expect(studentCriticalValue(0.95, 1)).toBeCloseTo(12.706204736174694, 9);
  expect(studentCriticalValue(0.95, 31)).toBeCloseTo(2.039513446396408, 10);
  expect(betaCdf(0.0051, 5000, 995_001)).toBeCloseTo(0.9212027806325394, 8);
});

test('the 0.5% quantile of 10,000 values is the 50th, between the 37th and the 65th', () => {
  expect([10_000, 10_001, 200, 199, 1].map((count) => quantileRank(1 - 0.995, count))).toEqual([50, 51, 1, 1, 1]);
  expect(quantileRankInterval(0.005, 10_000, 0.95)).toEqual({
    low: expect.closeTo(37.1683638, 6),
    high: expect.closeTo(64.772039, 6),
  });
  expect(quantileRankInterval(0.005, 500, 0.95).low).toBeLessThan(1);
  expect([0.5, 1, 1.25, 3, 4].map((rank) => valueAtRank([10, 30, 40], rank))).toEqual([10, 10, 15, 40, 40]);
});

test.each([1, 10, 1000, 100_000])('Harrell-Davis finds the quantile of %d evenly spread values', (count) => {
  const values = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  expect(Math.abs(weightedSum(harrellDavisWeights(0.05, count), values) - 0.05)).toBeLessThan(0.5 / count);
});

test('moments pooled from any split are those of the whole, even far from zero', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2 }), fc.nat(), (values, cut) => {
      const parts = [noMoments(1), noMoments(1)];
      for (const [i, value] of values.entries()) observe(parts[i < cut % values.length ? 0 : 1], [1e9 + value]);
      const whole = pooled(parts[0], parts[1]);
      const mean = values.reduce((a, b) => a + b) / values.length;
      const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
      expect(whole.means[0] - 1e9).toBeCloseTo(mean, 5);
      expect(standardError(whole, 0)).toBeCloseTo(Math.sqrt(variance / values.length), 5);
    }),
    { seed: 1 },
  );
});
