import fc from 'fast-check';
import { expect, test } from 'vitest';
import { histogramOfSorted, thinned } from './histogram.ts';

const total = (bins) => bins.reduce((sum, { count }) => sum + count, 0);

test('every value is counted once, in few bins, and those up to the edge are never mixed with the others', () => {
  const values = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1, maxLength: 3000, size: 'max' });
  fc.assert(
    fc.property(values, fc.nat(), fc.constantFrom(0, 0.1, 1e11), (units, rank, scale) => {
      const sorted = Float64Array.from(units, (unit) => unit * scale).sort();
      const edge = sorted[rank % sorted.length];
      const { bins, below, above } = histogramOfSorted(sorted, edge);
      expect(bins.length).toBeLessThanOrEqual(82);
      expect(below + total(bins) + above).toBe(sorted.length);
      expect(below + total(bins.filter(({ high }) => high <= edge))).toBe(sorted.filter((v) => v <= edge).length);
    }),
    { seed: 1 },
  );
});

test('a value far from all the others is reported, and does not squeeze them into one bin', () => {
  const sorted = Float64Array.from({ length: 2000 }, (_, i) => (i === 0 ? -1e9 : i));
  const { bins, below, above } = histogramOfSorted(sorted, 10);
  expect([below, above]).toEqual([1, 0]);
  expect(Math.max(...bins.map(({ count }) => count))).toBeLessThan(50);
});

test('thinning keeps both ends', () => {
  expect(thinned([0, 1, 2, 3, 4, 5, 6], 3)).toEqual([0, 3, 6]);
});
