import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainNumber } from './numbers.ts';

test('a plain number has the bits that Number gives it, and any other text is left to the full parser', () => {
  const texts = fc.oneof(fc.stringMatching(/^-?\d{1,9}(\.\d{1,12})?$/), fc.stringMatching(/^[-.,e 019]{0,5}$/));
  const property = fc.property(texts, (text) => {
    const expected = /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
    expect(plainNumber(text, 'point')).toBe(expected);
    expect(plainNumber(text)).toBe(text.includes('.') ? undefined : expected);
    if (!text.includes(',')) expect(plainNumber(text.replace('.', ','), 'comma')).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
