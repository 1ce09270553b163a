import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as C from '../complex/index.ts';
import { gaussHermite, gaussLaguerre, gaussLegendre, integrate } from '../quadrature/index.ts';
import { atan2, cos, sin } from '../trigonometry.ts';
import { bestOfStarts, levenbergMarquardt, minimiseBetween, nelderMead } from './index.ts';

const within = (size) => fc.integer({ min: -1e9, max: 1e9 }).map((n) => (n / 1e9) * size);
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 500 });
const valley = ([x, y]) => [10 * (y - x * x), 1 - x];

describe('Levenberg-Marquardt', () => {
  test.each([
    ['differences', undefined],
    [
      'a Jacobian',
      ([x]) => [
        [-20 * x, -1],
        [10, 0],
      ],
    ],
  ])("finds the foot of Rosenbrock's valley with %s", (_, jacobian) => {
    const fit = levenbergMarquardt({ residuals: valley, jacobian }, [-1.2, 1]);
    expect(fit.converged).toBe(true);
    for (const value of fit.parameters) expect(value).toBeCloseTo(1, 10);
  });

  test("reaches NIST's certified values for BoxBOD, whose parameters differ in size", () => {
    const data = [
      [1, 109],
      [2, 149],
      [3, 149],
      [5, 191],
      [7, 213],
      [10, 224],
    ];
    const residuals = ([b1, b2]) => data.map(([x, y]) => b1 * (1 - Math.exp(-b2 * x)) - y);
    const fit = bestOfStarts({ residuals }, [
      [1, 1],
      [100, 0.75],
    ]);
    expect(fit.sumOfSquares).toBeCloseTo(1168.0088766, 5);
    expect(fit.parameters[1]).toBeCloseTo(0.54723748542, 5);
  });

  test('stops on a bound, fits the rest, and never looks outside', () => {
    const residuals = (point) => {
      expect(point[0]).toBeLessThanOrEqual(0.5);
      expect(point[2]).toBe(3);
      return [...valley(point), point[2]];
    };
    const { parameters } = levenbergMarquardt({ residuals, lower: [-2, -2, 3], upper: [0.5, 2, 3] }, [-1.2, 1, 0]);
    expect(parameters[0]).toBe(0.5);
    expect(parameters[1]).toBeCloseTo(0.25, 6);
  });

  test('steps back from NaN, leaves an idle parameter alone, and says when it ran out', () => {
    expect(levenbergMarquardt({ residuals: ([x]) => [Math.log(x)] }, [50, 7]).parameters).toEqual([
      expect.closeTo(1, 9),
      7,
    ]);
    expect(levenbergMarquardt({ residuals: valley, maxIterations: 2 }, [-1.2, 1]).converged).toBe(false);
    expect(() => levenbergMarquardt({ residuals: () => [Number.NaN] }, [1])).toThrow('not finite');
  });
});

test("Nelder-Mead finds the foot of Rosenbrock's valley, or its lowest point on a bound", () => {
  const height = (point) => Math.hypot(...valley(point)) ** 2;
  expect(nelderMead(height, [-1.2, 1]).parameters).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(nelderMead(height, [-1.2, 1], { upper: [0.5, 9] }).parameters).toEqual([
    expect.closeTo(0.5, 6),
    expect.closeTo(0.25, 6),
  ]);
  expect(nelderMead(height, [-1.2, 1], { maxEvaluations: 20 }).converged).toBe(false);
});

test("Brent's method finds a smooth minimum quickly, and a kink or an end surely", () => {
  let calls = 0;
  expect(minimiseBetween((x) => calls++ * 0 + x * Math.log(x), 0, 3).at).toBeCloseTo(1 / Math.E, 7);
  expect(calls).toBeLessThan(30);
  holds(within(3), (kink) => {
    expect(minimiseBetween((x) => Math.abs(x - kink), -2, 2).at).toBeCloseTo(Math.min(Math.max(kink, -2), 2), 7);
  });
});

test('Gauss rules integrate what they should', () => {
  expect(integrate(gaussLegendre(3, 1, 2), (x) => x ** 5)).toBeCloseTo(63 / 6, 13);
  expect(integrate(gaussLegendre(160, 0, Math.PI), Math.sin)).toBeCloseTo(2, 13);
  expect(integrate(gaussHermite(4), (z) => z ** 6)).toBeCloseTo(15, 12);
  expect(integrate(gaussHermite(96), (z) => Math.exp(5 * z - 12.5))).toBeCloseTo(1, 13);
  expect(integrate(gaussLaguerre(160, 2), (x) => Math.exp(-x / 3) * Math.cos(x))).toBeCloseTo(0.3, 11);
  expect(() => gaussHermite(0)).toThrow('from 1 to 160');
});

test("sin, cos and atan2 agree with the engine's to the last bits", () => {
  holds(fc.oneof(within(7), within(1e6)), within(7), (x, y) => {
    expect(Math.abs(sin(x) - Math.sin(x))).toBeLessThan(3e-16);
    expect(Math.abs(cos(x) - Math.cos(x))).toBeLessThan(3e-16);
    expect(Math.abs(atan2(y, x) - Math.atan2(y, x))).toBeLessThan(5e-16);
  });
});

test('complex functions undo one another', () => {
  const same = (a, b) => expect(C.abs(C.subtract(a, b))).toBeLessThanOrEqual(1e-13 * C.abs(b));
  same(C.sqrt(C.complex(-4)), C.complex(0, 2));
  same(C.exp(C.complex(0, Math.PI / 2)), C.complex(0, 1));
  holds(within(3), within(3), (re, im) => {
    fc.pre(re !== 0);
    const z = C.complex(re, im);
    same(C.multiply(C.sqrt(z), C.sqrt(z)), z);
    same(C.exp(C.log(z)), z);
    same(C.divide(C.add(z, C.multiply(z, z)), z), C.shift(z, 1));
    same(C.log1p(C.expm1(C.scale(z, 1e-9))), C.scale(z, 1e-9));
  });
});
