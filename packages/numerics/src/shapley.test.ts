import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from './moments.ts';
import { shapleyValues } from './shapley.ts';

test('the one left glove is worth four times each of two right gloves', () => {
  expect(shapleyValues([0, 0, 0, 1, 0, 1, 0, 1])).toEqual([2 / 3, 1 / 6, 1 / 6].map((v) => expect.closeTo(v, 15)));
});

test('the values share out the whole gain, and an idle player gets exactly nothing', () => {
  const check = (worths) => {
    const values = shapleyValues([...worths, ...worths]);
    expect(sum(values)).toBeCloseTo(worths[15] - worths[0], 10);
    expect(values[4]).toBe(0);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 16, maxLength: 16 }), check), {
    seed: 1,
  });
});

test('no players have no values, and a coalition may not be missing', () => {
  expect(shapleyValues([5])).toEqual([]);
  expect(() => shapleyValues([0, 1, 2])).toThrow('3 worths');
});
