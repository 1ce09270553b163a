import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectCase } from '../../../../test/support/reference.ts';
import { withoutShared } from '../../../../test/support/shared.ts';
import { isPositiveSemiDefinite, withoutNegativeEigenvalues } from '../correlation.ts';
import {
  correlationOfDrivers,
  REPAIRS,
  repairedCorrelation,
  safeShockRange,
  sampleCorrelation,
  strongPairs,
  withShocks,
} from './index.ts';

const shocksOf = (rows) => rows.map(([first, second, size]) => ({ first, second, size }));

describe.skipIf(withoutShared)('the reference cases', () => {
  test('safe ranges and strong pairs', () =>
    expectCase('esg', 'correlation-bounds', ({ matrix, pairs, graphThreshold }) => ({
      shockIntervals: pairs.map((pair) => Object.values(safeShockRange(matrix, ...pair))),
      edges: strongPairs(matrix, graphThreshold),
    })));

  test('global repairs', () =>
    expectCase('esg', 'higham', ({ matrix }) => ({
      clipped: withoutNegativeEigenvalues(new Matrix(matrix)).to2DArray(),
      nearestCorrelation: repairedCorrelation(matrix, [], 'nearest'),
    })));

  test('block repair', () =>
    expectCase('esg', 'correlation-block-stress', ({ matrix, shocks }) => {
      const by = (repair) => repairedCorrelation(matrix, shocksOf(shocks), repair);
      const distance = (repair) => Matrix.sub(by(repair), withShocks(matrix, shocksOf(shocks))).norm();
      return { repaired: by('block'), distance: distance('block'), distanceOfNearestCorrelation: distance('nearest') };
    }));
});

const hundredths = fc.integer({ min: -100, max: 100 }).map((n) => n / 100);
/** Drivers 0 and 1 are independent. */
const anyValid = fc
  .array(fc.array(hundredths, { minLength: 5, maxLength: 5 }), { minLength: 3, maxLength: 3 })
  .map((rows) => {
    const root = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], ...rows.map((row, i) => row.with(i + 2, 2))];
    return root.map((a) =>
      root.map((b) =>
        a === b ? 1 : a.reduce((sum, x, k) => sum + x * b[k], 0) / (Math.hypot(...a) * Math.hypot(...b)),
      ),
    );
  });

test('a shock just inside its safe range comes back unchanged, and one just outside is not valid', () => {
  const property = fc.property(anyValid, fc.constantFrom(...REPAIRS), (matrix, repair) => {
    const { low, high } = safeShockRange(matrix, 1, 3);
    for (const [end, outwards] of [
      [low, -1e-6],
      [high, 1e-6],
    ]) {
      const inside = shocksOf([[1, 3, end - outwards]]);
      expect(repairedCorrelation(matrix, inside, repair)).toEqual(withShocks(matrix, inside));
      expect(isPositiveSemiDefinite(withShocks(matrix, shocksOf([[1, 3, end + outwards]])))).toBe(false);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("every repair gives a valid matrix that keeps a model's drivers independent, and the block repair spares the rest", () => {
  const property = fc.property(anyValid, fc.constantFrom(...REPAIRS), hundredths, (matrix, repair, size) => {
    const repaired = repairedCorrelation(
      matrix,
      shocksOf([
        [0, 2, 1.2],
        [1, 2, size],
      ]),
      repair,
      [0, 0, 1, 2, 3],
    );
    expect(isPositiveSemiDefinite(repaired)).toBe(true);
    expect(repaired[0][1]).toBe(0);
    if (repair === 'block') expect(repaired.slice(3)).toEqual(matrix.slice(3));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the correlation of drivers is found again from that of what they move', () => {
  // Orthogonal series of mean 0 stand for independent drivers.
  const [w1, w2, own] = [
    [1, 1, -1, -1],
    [1, -1, 1, -1],
    [1, -1, -1, 1],
  ];
  const mix = (a, b, c) => w1.map((_, i) => 5 + a * w1[i] + b * w2[i] + c * own[i]);
  const observed = sampleCorrelation([mix(3, 1, 0), mix(1, 2, 0), mix(0.48, -0.6, 0.64)]);
  const [first, , index] = correlationOfDrivers(observed, [
    [
      [3, 1],
      [1, 2],
    ],
    [[1]],
  ]);
  expect(first.slice(0, 2)).toEqual([1, 0]);
  expect(index).toEqual([expect.closeTo(0.48, 12), expect.closeTo(-0.6, 12), 1]);
});
