import { expect, test } from 'vitest';
import { componentScores, pointOfScores, principalComponents } from './index.ts';

test("the errors of rebuilt volatility curves are those of scikit-learn's components", () => {
  const curves = [0.12, 0.16, 0.2, 0.28, 0.4].flatMap((short) =>
    [0.17, 0.2, 0.23].map((long) =>
      Array.from({ length: 20 }, (_, i) => long + (short - long) * Math.exp((-(i + 1) * short) / 0.8)),
    ),
  );
  for (const copies of [1, 2]) {
    for (const [i, expected] of [0.0838746906641, 0.0138600557678, 0.00157989042214].entries()) {
      const components = principalComponents(new Array(copies).fill(curves).flat(), i + 1);
      const squares = curves.flatMap((curve) =>
        Array.from(
          pointOfScores(components, componentScores(components, curve)),
          (vol, j) => (vol / curve[j] - 1) ** 2,
        ),
      );
      expect(Math.sqrt(squares.reduce((a, b) => a + b) / squares.length) / expected).toBeCloseTo(1, 7);
    }
  }
});

test('points on a line have one component, and equal points none', () => {
  const { axes, variances, totalVariance } = principalComponents(
    [-1, 0, 1].map((t) => [7 + 3 * t, 4 * t]),
    2,
  );
  expect(axes.map((axis) => [...axis])).toEqual([[expect.closeTo(0.6, 12), expect.closeTo(0.8, 12)]]);
  expect([...variances, totalVariance]).toEqual([expect.closeTo(25, 12), 25]);
  expect(principalComponents([[0.1], [0.1], [0.1]], 1).axes).toEqual([]);
});

test('too few, ragged or missing numbers are refused', () => {
  expect(() => principalComponents([[1]], 1)).toThrow('at least 2 points');
  expect(() => principalComponents([[1], [1, 2]], 1)).toThrow('1 coordinates, got 2');
  expect(() => principalComponents([[1], [Number.NaN]], 1)).toThrow('finite');
});
