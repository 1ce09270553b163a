import fc from 'fast-check';
import { inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { identityBasis, leastSquares, MonomialBasis, monomialsUpTo } from './index.ts';
import { normalPoints, sampleOf } from './testing/samples.ts';

test('coefficients and leverages are those of ml-matrix on the weighted rows', () => {
  const shapes = [fc.integer({ min: 12, max: 400 }), fc.integer({ min: 1, max: 9 }), fc.nat()] as const;
  fc.assert(
    fc.property(...shapes, (count, dimensions, seed) => {
      const { points, values } = sampleOf(([x]) => x, { count, dimensions, noise: 1, seed });
      const weights = points.map((_, i) => 1 + (i % 5));
      const fit = leastSquares(identityBasis(dimensions), { points, values, weights });
      const design = new Matrix(points).mulColumnVector(weights.map(Math.sqrt));
      const expected = solve(design, Matrix.columnVector(values.map((value, i) => value * Math.sqrt(weights[i]))));
      for (const [i, value] of expected.to1DArray().entries()) expect(fit.coefficients[i]).toBeCloseTo(value, 10);
      const row = Matrix.rowVector(points[0]);
      const leverage = row.mmul(inverse(design.transpose().mmul(design))).mmul(row.transpose());
      expect(fit.leverage(points[0])).toBeCloseTo(leverage.get(0, 0), 10);
      const squares = points.reduce((sum, point, i) => sum + weights[i] * (values[i] - fit.predict(point)) ** 2, 0);
      expect(fit.residualSquares / squares).toBeCloseTo(1, 10);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("Läuchli's matrix, whose normal equations are singular in doubles, is solved", () => {
  const points = [
    [1, 1],
    [1e-8, 0],
    [0, 1e-8],
  ];
  const { coefficients } = leastSquares(identityBasis(2), { points, values: [3, 1e-8, 2e-8] });
  expect(coefficients[0]).toBeCloseTo(1, 6);
  expect(coefficients[1]).toBeCloseTo(2, 6);
});

test('a column of zeros, or one that depends on earlier ones, gets no weight', () => {
  const points = normalPoints(300, 2, 1).map(([x, y]) => [0, x, y, x - 3 * y, 1]);
  const fit = leastSquares(identityBasis(5), { points, values: points.map(([, x, y]) => 2 * x + y + 7) });
  expect(fit.used).toEqual([1, 2, 4]);
  expect([...fit.coefficients]).toEqual([0, 2, 1, 0, 7].map((value) => expect.closeTo(value, 12)));
});

test('with fewer observations than columns, the fit passes through them all', () => {
  const sample = sampleOf(() => 0, { count: 4, dimensions: 2, noise: 1 });
  const fit = leastSquares(new MonomialBasis(monomialsUpTo(2, 5)), sample);
  expect(fit.degreesOfFreedom).toBe(0);
  for (const [i, point] of sample.points.entries()) expect(fit.predict(point)).toBeCloseTo(sample.values[i], 10);
});

test('a value that is not finite, or a negative weight, is refused', () => {
  const points = [[1], [2]];
  expect(() => leastSquares(identityBasis(1), { points, values: [1, Number.NaN] })).toThrow('observation 1');
  expect(() => leastSquares(identityBasis(1), { points, values: [1, 2], weights: [-1, 1] })).toThrow('observation 0');
});
