import { mean } from '@tailgrid/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contiguousFold, holdOut } from './folds.ts';
import { fitLasso, fitLassoPath, lassoAlphaMax } from './lasso.ts';
import { scoresOf } from './scores.ts';
import { sampleOf } from './testing/samples.ts';

/** How far a fit is from the conditions of Karush, Kuhn and Tucker, which only the minimum meets. */
function violation(model, { points, values }, alpha) {
  const residuals = points.map((point, i) => values[i] - model.predict(point));
  const gaps = [...model.coefficients].map((coefficient, j) => {
    const column = points.map((point) => point[j] - mean(points.map((other) => other[j])));
    const deviation = Math.sqrt(mean(column.map((x) => x * x)));
    const pull = deviation < 1e-9 ? 0 : mean(column.map((x, i) => (x / deviation) * residuals[i]));
    return coefficient === 0 ? Math.abs(pull) - alpha : Math.abs(pull - Math.sign(coefficient) * alpha);
  });
  return Math.max(Math.abs(mean(residuals)), ...gaps);
}

test('any fit is the minimum, with repeated, constant and surplus inputs', () => {
  const rows = fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 7, maxLength: 7 }), {
    minLength: 1,
    maxLength: 20,
  });
  const check = (table, alpha) => {
    const sample = { points: table.map(([, ...x]) => [...x, x[0], 0.1]), values: table.map(([y]) => y) };
    expect(violation(fitLasso(sample, alpha), sample, alpha)).toBeLessThan(1e-8);
  };
  fc.assert(fc.property(rows, fc.constantFrom(0, 1e-4, 0.01, 0.3, 2), check), { seed: 1, numRuns: 400 });
});

test.each([6, 100])('a path over 45 nearly collinear inputs and %i rows stays at the minimum', (count) => {
  const { points: draws, values } = sampleOf(([a, b]) => a - b, { count, dimensions: 48, noise: 0.05 });
  const points = draws.map(([a, b, c, ...own]) =>
    own.map((noise, j) => a + (b * j) / 45 + c * (j / 45) ** 2 + 1e-5 * noise),
  );
  const sample = { points, values };
  const alphas = [1, 0.1, 0.01, 1e-3, 1e-4].map((share) => share * lassoAlphaMax(sample));
  for (const [i, model] of fitLassoPath(sample, alphas).entries())
    expect(violation(model, sample, alphas[i])).toBeLessThan(1e-8);
});

test('the largest useful penalty zeroes every coefficient, and one just under it does not', () => {
  const sample = sampleOf(([a, b]) => 3 * a + b, { count: 40, dimensions: 4, noise: 1 });
  const used = (alpha) => fitLasso(sample, alpha).coefficients.filter(Boolean).length;
  expect([used(lassoAlphaMax(sample)), used(0.999 * lassoAlphaMax(sample))]).toEqual([0, 1]);
});

test('a weight of 2 is a repeated observation, and a weight of 0 a missing one', () => {
  const { points, values } = sampleOf(([a, b]) => a + 2 * b, { count: 12, dimensions: 3, noise: 1 });
  const weighted = fitLasso({ points, values, weights: points.map((_, i) => [2, 0][i] ?? 1) }, 0.1);
  const repeated = fitLasso({ points: points.with(1, points[0]), values: values.with(1, values[0]) }, 0.1);
  expect(weighted.predict([1, 2, 3])).toBeCloseTo(repeated.predict([1, 2, 3]), 9);
});

test('a value that is not finite is refused', () => {
  expect(() => fitLasso({ points: [[1], [Number.NaN]], values: [1, 2] }, 0.1)).toThrow(
    'input 0 of observation 1 is NaN',
  );
});

test('contiguous folds hold each row once, and the first take the odd rows', () => {
  const sample = { points: [0, 1, 2, 3, 4, 5, 6].map((x) => [x]), values: [0, 1, 2, 3, 4, 5, 6] };
  const parts = [0, 1, 2].map((fold) => holdOut(sample, contiguousFold(7, 3, fold)));
  expect(parts.map(({ held }) => held.values)).toEqual([
    [0, 1, 2],
    [3, 4],
    [5, 6],
  ]);
  expect(parts[1].kept.values).toEqual([0, 1, 2, 5, 6]);
});

test('there is no percentage error where an actual value is 0', () => {
  expect(scoresOf([0, 2], [0, 4])).toEqual({ mse: 2, mae: 1, mapePercent: undefined });
});
