import { expect, test } from 'vitest';
import { accuracyOf } from './accuracy.ts';

const trial = (scr, margin, changes) => ({
  scr,
  interval: { low: scr - margin, high: scr + margin },
  projections: 90,
  warnings: [],
  seconds: 1,
  ...changes,
});

test.each([200, -200])('errors are shares of the size of a reference of %d', (reference) => {
  const trials = [
    trial(reference + 14, 10),
    trial(reference - 2, 2, { projections: 100, warnings: ['a'], seconds: 3 }),
  ];
  expect(accuracyOf(trials, reference)).toEqual({
    seeds: 2,
    projections: 100,
    seconds: 2,
    meanScr: reference + 6,
    error: expect.closeTo(0.05, 12),
    bias: expect.closeTo(0.03, 12),
    margin: expect.closeTo(0.03, 12),
    held: 1,
    warned: 1,
  });
});
