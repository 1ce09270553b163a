import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maximinLatinHypercube, sobolDesign, spreadInBall } from './index.ts';

const stream = (seed) => ({ seed, purpose: 0, owner: 0 });

test('a Latin hypercube has one point in each slice of each axis', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: 1, max: 5 }),
      fc.nat(),
      (count, dimensions, seed) => {
        const points = maximinLatinHypercube(count, dimensions, stream(seed));
        for (let axis = 0; axis < dimensions; axis++) {
          expect(new Set(points.map((point) => Math.floor(point[axis] * count))).size).toBe(count);
        }
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

test('its closest points are over half as far apart as those of a square grid', () => {
  const points = maximinLatinHypercube(36, 2, stream(1));
  const distances = points.flatMap(([x, y], i) => points.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v)));
  expect(Math.min(...distances)).toBeGreaterThan(0.5 / 6);
});

test('spread in a disc, a design has a quarter of its points in each quadrant, and within half the radius', () => {
  const points = spreadInBall(sobolDesign(256, 2, stream(1)), 4);
  expect(points.filter(([x, y]) => x > 0 && y < 0)).toHaveLength(64);
  expect(points.filter((point) => Math.hypot(...point) < 2)).toHaveLength(64);
  expect(points.filter((point) => Math.hypot(...point) < 4)).toHaveLength(256);
});
