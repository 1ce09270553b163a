import { describe, expect, test } from 'vitest';
import {
  chebyshevInterpolant,
  chebyshevValue,
  fitBoosting,
  fitForest,
  fitMetricsOf,
  fitRidgePath,
  gainShares,
  leastSquares,
  MonomialBasis,
  monomialsUpTo,
  regressionSummary,
} from './index.ts';

const close = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));
const sample = {
  points: [
    [1, 4],
    [2, 1],
    [3, 5],
    [4, 2],
    [5, 9],
    [6, 3],
    [7, 7],
  ],
  values: [2, 1, 5, 3, 9, 4, 9],
};

describe('the summary of a regression', () => {
  const summaryOf = (values) =>
    regressionSummary(leastSquares(new MonomialBasis(monomialsUpTo(1, 1)), { ...sample, values }), values);

  test('agrees with SciPy', () => {
    const { coefficients, r2, adjustedR2, logLikelihood, aic, bic } = summaryOf(sample.values);
    const [intercept, { estimate, standardError, p, high }] = coefficients;
    expect([intercept.standardError, estimate, standardError, p, (high - estimate) / standardError]).toEqual(
      close([1.9678539019937, 1.10714285714286, 0.440025509464613, 0.0534292175394855, 2.57058183661474], 8),
    );
    const [share, likelihood] = [0.747476374364139 ** 2, -14.6711746460106];
    expect([r2, adjustedR2, logLikelihood, aic, bic]).toEqual(
      close([share, 1 - 1.2 * (1 - share), likelihood, 4 - 2 * likelihood, 2 * Math.log(7) - 2 * likelihood]),
    );
  });

  test('of equal values has estimates alone', () => {
    expect(summaryOf(new Array(7).fill(0.1))).toEqual({
      coefficients: close([0.1, 0]).map((estimate, index) => ({ index, estimate })),
    });
  });
});

test('a ridge agrees with scikit-learn, and is least squares without a penalty', () => {
  const [ridge, free] = fitRidgePath(sample, [0.3, 0]);
  expect([...ridge.coefficients]).toEqual(close([0.970283947710843, 1.42298943073902]));
  expect(free.predict([9, 0])).toBeCloseTo(
    leastSquares(new MonomialBasis(monomialsUpTo(2, 1)), sample).predict([9, 0]),
    12,
  );
});

test('metrics that divide by the spread of the actual values are absent when there is none', () => {
  expect(fitMetricsOf([1, 1], [0, 4], 0)).toEqual({ bias: -1, mse: 5, rmse: Math.sqrt(5), mae: 2, maxError: 3 });
});

test('a Chebyshev interpolant of exp has the Bessel coefficients, and any interval', () => {
  const { coefficients } = chebyshevInterpolant(Math.exp, { low: -1, high: 1, degree: 16 });
  expect(coefficients.slice(0, 3)).toEqual(close([1.266065877752008, 1.13031820798497, 0.271495339534077], 13));
  const series = chebyshevInterpolant(Math.log, { low: 2, high: 5, degree: 24 });
  for (const x of [2, 3.3, 5]) expect(chebyshevValue(series, x)).toBeCloseTo(Math.log(x), 13);
});

describe('the trees of an ensemble', () => {
  const points = Array.from({ length: 400 }, (_, i) => [i & 1, (i >> 1) & 1, 0]);
  const steps = { points, values: points.map(([x, y]) => x + 2 * y) };
  const stream = { seed: 1, purpose: 0, owner: 0 };

  test('credit each input with its share of the variance', () => {
    expect(gainShares(fitBoosting(steps, { trees: 3, learningRate: 0.5 }).trees)).toEqual(close([0.2, 0.8, 0]));
    expect(gainShares(fitForest({ points, values: points.map(() => 1) }, { trees: 2, stream }).trees)).toEqual([
      0, 0, 0,
    ]);
  });

  test('that cannot cut spread as the mean of a bootstrap sample does', () => {
    const spread = fitForest(steps, { trees: 200, mostDepth: 0, stream }).spread([0, 0, 0]);
    expect(Math.abs(spread / Math.sqrt(1.25 / 400) - 1)).toBeLessThan(4 / Math.sqrt(2 * 200));
  });
});
