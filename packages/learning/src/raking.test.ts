import fc from 'fast-check';
import { expect, test } from 'vitest';
import { raked } from './raking.ts';

const rake = (rows, weights, target) =>
  raked({ points: rows.map((row) => Float64Array.from(row)), weights }, Float64Array.from(target), 1e-5);

test('a die whose mean is 4.5 gets the odds of greatest entropy', () => {
  // Jaynes's Brandeis dice problem.
  const odds = rake([[1], [2], [3], [4], [5], [6]], new Array(6).fill(1 / 6), [4.5]);
  expect(odds).toEqual([0.0544, 0.0788, 0.1142, 0.1654, 0.2398, 0.3475].map((odd) => expect.closeTo(odd, 3)));
});

test('a target out of reach gets the nearest mean that there is, and a weight of zero stays so', () => {
  const weights = rake(
    [
      [0, 0],
      [4, 0],
      [2, -3],
      [1, 5],
    ],
    [3, 3, 2, 0],
    [1, 1],
  );
  expect(weights).toEqual([6, 2, 0, 0].map((weight) => expect.closeTo(weight, 3)));
});

test('any mean of the points is reached, with the same total and no negative weight', () => {
  const weight = fc.integer({ min: 1, max: 100 });
  const entry = fc.tuple(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 }), weight, weight);
  const property = fc.property(fc.array(entry, { minLength: 1, maxLength: 12 }), (entries) => {
    const [rows, start, other] = [0, 1, 2].map((i) => entries.map((one) => one[i]));
    const total = (weights) => weights.reduce((sum, one) => sum + one);
    const meanBy = (weights) =>
      rows[0].map((_, j) => total(rows.map((row, i) => row[j] * weights[i])) / total(weights));
    const weights = rake(rows, start, meanBy(other));
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expect(total(weights)).toBeCloseTo(total(start), 9);
    expect(meanBy(weights)).toEqual(meanBy(other).map((mean) => expect.closeTo(mean, 3)));
  });
  fc.assert(property, { seed: 1 });
});
