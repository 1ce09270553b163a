import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, expm1, log, log1p } from './elementary.ts';
import { bisect } from './roots.ts';

const between = (min, max) => fc.integer({ min: 0, max: 2 ** 30 }).map((i) => min + ((max - min) * i) / 2 ** 30);

test.each([
  ['exp', exp, Math.exp, between(-700, 709)],
  ['exp near 0', exp, Math.exp, between(-2, 2)],
  ['expm1', expm1, Math.expm1, fc.oneof(between(-3, 3), between(-1e-9, 1e-9))],
  ['log', log, Math.log, fc.oneof(fc.double({ min: 5e-324, max: 1e308, noNaN: true }), between(0.5, 2))],
  ['log1p', log1p, Math.log1p, fc.oneof(between(-0.99, 5), between(-1e-12, 1e-12))],
])('%s is within four units in the last place of the built-in one', (_name, ours, builtIn, argument) => {
  fc.assert(
    fc.property(argument, (x) => Math.abs(ours(x) - builtIn(x)) <= 4 * Number.EPSILON * Math.abs(builtIn(x))),
    { seed: 1, numRuns: 20_000 },
  );
});

test('exp and log overflow, underflow and pass NaN on', () => {
  expect([0, 710, Infinity, -746, -Infinity, -745, Number.NaN].map(exp)).toEqual([
    1,
    Infinity,
    Infinity,
    0,
    0,
    5e-324,
    NaN,
  ]);
  expect([1, 0, Infinity, -1, Number.NaN].map(log)).toEqual([0, -Infinity, Infinity, NaN, NaN]);
});

test('bisection finds a root to the last bit, and refuses an interval without one', () => {
  expect(Math.abs(bisect((x) => x * x - 2, 0, 2) - Math.SQRT2)).toBeLessThanOrEqual(Number.EPSILON);
  expect(() => bisect((x) => x * x + 1, -1, 1)).toThrow('no change of sign');
});
