import fc from 'fast-check';
import { expect, test } from 'vitest';
import { monomialCount, monomialsUpTo, Polynomial, stepwisePolynomial } from './index.ts';
import { sampleOf } from './testing/samples.ts';

const powersOf = ({ terms }) => terms.map(({ powers }) => powers.join('')).sort();

test('a cubic in four inputs has 35 distinct monomials', () => {
  expect(new Set(monomialsUpTo(4, 3).map(String)).size).toBe(35);
  expect(monomialCount(4, 3)).toBe(35);
});

test('a polynomial is the sum of its terms, whichever are present', () => {
  const triple = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
  const term = fc.record({ coefficient: fc.integer({ min: -9, max: 9 }), powers: triple(fc.nat(5)) });
  fc.assert(
    fc.property(fc.array(term), triple(fc.integer({ min: -3, max: 3 })), (terms, point) => {
      const termAt = ({ coefficient, powers }) =>
        powers.reduce((value, power, i) => value * point[i] ** power, coefficient);
      expect(new Polynomial(terms).predict(point)).toBe(terms.reduce((sum, one) => sum + termAt(one), 0));
    }),
    { seed: 1 },
  );
});

test('without noise, stepwise choice finds exactly the true terms, even those with no lower term beneath them', () => {
  const truth = (x) => 5 + x[0] * x[1] * x[2] - 2 * x[3] ** 4 + x[9];
  const fitted = stepwisePolynomial(sampleOf(truth, { count: 600, dimensions: 10 }), { mostDegree: 5 });
  expect(powersOf(fitted)).toEqual(['0000000000', '0000000001', '0004000000', '1110000000']);
});

test("in noise, Schwarz's criterion keeps the true terms and few others, and Akaike's keeps more", () => {
  const sample = sampleOf(([x, y]) => x - y * y, { count: 3000, dimensions: 5, noise: 2 });
  const [bic, aic] = ['bic', 'aic'].map((criterion) => stepwisePolynomial(sample, { mostDegree: 3, criterion }));
  expect(powersOf(bic)).toEqual(expect.arrayContaining(['10000', '02000']));
  expect(bic.terms.length).toBeLessThan(6);
  expect(aic.terms.length).toBeGreaterThan(bic.terms.length);
});

test('constant values, zero included, give a constant', () => {
  for (const value of [0, 1e9]) {
    const fitted = stepwisePolynomial(
      sampleOf(() => value, { count: 50, dimensions: 2 }),
      { mostDegree: 3 },
    );
    expect(powersOf(fitted)).toEqual(['00']);
  }
});
