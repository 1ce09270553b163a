import { expect, test } from 'vitest';
import { madeUpValuation } from '../testing/made-up-valuation.ts';
import { checksOf } from './checks.ts';

const checksWith = (changes, draws = 1000) => checksOf({ ...madeUpValuation(), ...changes, draws });

/** All exact but the first, which is `errors` standard errors out. */
const family = (size, errors) =>
  Array.from({ length: size }, (_, i) => ({
    asset: 'equity',
    year: i + 1,
    mean: 1 + (i ? 0 : 0.01 * errors),
    standardError: 0.01,
  }));

// The fund's assets are 1,200.
test.each([
  [-2.9, 1, 'passed'],
  [-3.1, 1, 'failed'],
  [3.1, 1, 'failed'],
  [1.1e-6, 0, 'passed'],
  [1.3e-6, 0, 'failed'],
  [1.1e-6, undefined, 'passed'],
  [50, undefined, 'inconclusive'],
  [Number.NaN, 1, 'failed'],
])('a leakage of %d with a standard error of %s is %s', (leakage, leakageStandardError, verdict) => {
  expect(checksWith({ leakage, leakageStandardError }).leakage.verdict).toBe(verdict);
});

test('the limit on a martingale check widens with the size of its family', () => {
  // The normal quantiles at 1 - 0.005 and 1 - 0.00005.
  expect(checksWith({ martingales: family(1, 0) }).martingaleLimit).toBeCloseTo(2.5758, 4);
  expect(checksWith({ martingales: family(100, 0) }).martingaleLimit).toBeCloseTo(3.8906, 4);
});

test.each([
  [1, 3.5, 'failed'],
  [100, 3.5, 'passed'],
  [100, -4, 'failed'],
  [0, 0, 'inconclusive'],
])('a family of %d with one check %d standard errors out is %s', (size, errors, verdict) => {
  expect(checksWith({ martingales: family(size, errors) }).martingaleVerdict).toBe(verdict);
});

test('with few draws a noisy gap is inconclusive, never passed, and a gap without noise still fails', () => {
  expect(checksWith({ martingales: family(100, -4) }, 999).martingaleVerdict).toBe('inconclusive');
  const certain = [{ asset: 'deflator', year: 1, mean: 0.999, standardError: 0 }];
  expect(checksWith({ martingales: certain }, 2).martingaleVerdict).toBe('failed');
});
