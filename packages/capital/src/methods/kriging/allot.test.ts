import { sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allot } from './allot.ts';

test('counts end in proportion to the stakes, but for points that already have more', () => {
  expect(allot([1, 3, 0.01, 0], [10, 10, 10, 10], 100)).toEqual([20, 80, 0, 0]);
});

test('no more than the draws are allotted, and less than one for each point is left', () => {
  const point = fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.integer({ min: 2, max: 50 }));
  fc.assert(
    fc.property(fc.array(point, { minLength: 1 }), fc.nat(10_000), (points, draws) => {
      const further = allot(
        points.map(([stake]) => stake / 7),
        points.map(([, count]) => count),
        draws,
      );
      expect(Math.min(...further)).toBeGreaterThanOrEqual(0);
      expect(sum(further)).toBeLessThanOrEqual(draws);
      expect(sum(further)).toBeGreaterThanOrEqual(draws - points.length);
    }),
    { seed: 1 },
  );
});
