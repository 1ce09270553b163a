import fc from 'fast-check';
import { expect, test } from 'vitest';
import { amountsLike, duration, fixed, significant } from './formats.ts';

test.each([
  [0.012345, '0.01235'],
  [1.23449, '1.234'],
  [-252.7587, '-252.8'],
  [987654.3, '987,654'],
  [41_256_000, '41.26 million'],
  [2_500_400_000, '2,500 million'],
  [1.23456e11, '123.5 billion'],
  [0, '0.00'],
])('an amount of %d is written %s', (amount, text) => {
  expect(amountsLike(amount).spoken(amount)).toBe(text);
});

test('a typical amount of any size keeps four significant digits', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-12, max: 1e18, noNaN: true }), (amount) => {
      const { bare, unit } = amountsLike(amount);
      const read = Number(bare(amount).replaceAll(',', '')) * ({ million: 1e6, billion: 1e9 }[unit] ?? 1);
      expect(Math.abs(read / amount - 1)).toBeLessThan(0.000501);
    }),
    { seed: 1 },
  );
});

test('a negative number that rounds to zero has no sign', () => {
  expect(fixed(2)(-0.004)).toBe('0.00');
});

test('significant digits never round the whole part', () => {
  expect([1234567.8, 0.00123456].map(significant(3))).toEqual(['1,234,568', '0.00123']);
});

test('a duration is written in its two largest units', () => {
  expect([0.44, 9.96, 59.6, 125, 7384].map(duration)).toEqual(['0.4 s', '10 s', '1 min 0 s', '2 min 5 s', '2 h 3 min']);
});
