import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clustersOf } from './clusters.ts';

const sampleOf = (rows, weights = rows.map(() => 1)) => ({
  points: rows.map((row) => Float64Array.from(row)),
  weights,
});

test('clumps that lie apart are found, each with its weightiest middle', () => {
  const rows = [
    [0, 0],
    [50, 50],
    [0, 1],
    [-40, 90],
    [0, 2],
    [51, 50],
  ];
  const clusters = clustersOf(sampleOf(rows, [1, 1, 1, 1, 1, 3]), 3).sort((a, b) => a.medoid - b.medoid);
  expect(clusters).toEqual([
    { members: [0, 2, 4], medoid: 2 },
    { members: [3], medoid: 3 },
    { members: [1, 5], medoid: 5 },
  ]);
});

test('every point is in one cluster, and there are as many as asked for or as there are distinct points', () => {
  const row = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 2, maxLength: 2 });
  const property = fc.property(
    fc.array(row, { minLength: 1, maxLength: 40 }),
    fc.integer({ min: 1, max: 30 }),
    (rows, count) => {
      const clusters = clustersOf(sampleOf(rows), count);
      expect(clusters.flatMap(({ members }) => members).sort((a, b) => a - b)).toEqual([...rows.keys()]);
      expect(clusters).toHaveLength(Math.min(count, new Set(rows.map(String)).size));
    },
  );
  fc.assert(property, { seed: 1 });
});
