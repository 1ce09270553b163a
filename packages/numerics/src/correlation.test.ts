import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  correlationRoot,
  isPositiveSemiDefinite,
  nearestCorrelation,
  nearestPrintableCorrelation,
} from './correlation.ts';
import { weightedSum } from './moments.ts';

test("the nearest correlation matrix is that of Higham's example", () => {
  const matrix = [
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ];
  expect(isPositiveSemiDefinite(matrix)).toBe(false);
  const [[, first, second]] = nearestCorrelation(matrix);
  expect(first).toBeCloseTo(0.7607, 4);
  expect(second).toBeCloseTo(0.1573, 4);
  expect(isPositiveSemiDefinite(nearestPrintableCorrelation(matrix))).toBe(true);
});

test('the root of any valid matrix, singular or not, multiplies back to it', () => {
  const direction = fc
    .array(fc.integer({ min: -3, max: 3 }), { minLength: 3, maxLength: 3 })
    .filter((v) => v.some(Boolean));
  fc.assert(
    fc.property(fc.array(direction, { minLength: 1, maxLength: 6 }), (vectors) => {
      const matrix = vectors.map((u) => vectors.map((v) => weightedSum(u, v) / Math.hypot(...u) / Math.hypot(...v)));
      expect(isPositiveSemiDefinite(matrix)).toBe(true);
      const root = correlationRoot(matrix);
      for (const [i, row] of matrix.entries()) {
        for (const [j, value] of row.entries()) expect(weightedSum(root[i], root[j])).toBeCloseTo(value, 9);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
