import { expect, test } from 'vitest';
import { z } from 'zod';
import { checkedCodecOf } from './checked-codec.ts';

const term = z.strictObject({ coefficient: z.number(), powers: z.array(z.int()) });
const codec = checkedCodecOf('PolynomialModel', z.strictObject({ terms: z.array(term), noise: z.number().default(3) }));
const emptyTerms = (count) => new Uint8Array(2 * count).map((_, i) => (i % 2 === 0 ? 0x0a : 0));

test('an absent scalar takes its default, and a zero stays zero', () => {
  expect(codec.decode(codec.encode({})).noise).toBe(3);
  expect(codec.decode(codec.encode({ noise: 0 })).noise).toBe(0);
});

test('a small request has all its problems listed, and a large one its first', () => {
  expect(() => codec.decode(emptyTerms(2))).toThrow(
    'terms[0].coefficient: is required\nterms[1].coefficient: is required',
  );
  expect(() => codec.decode(emptyTerms(20_000))).toThrow(/^terms\[0\]\.coefficient: is required$/);
});

test.each([
  ['too many rows', emptyTerms(1_200_001), 'over 1200000 rows'],
  ['a field of a later version', new Uint8Array([0x78, 1]), 'PolynomialModel has no field number 15'],
  ['bytes that are cut short', new Uint8Array([0x0a, 9, 1]), 'not a PolynomialModel message'],
])('%s is refused before anything is built', (_what, bytes, message) => {
  expect(() => codec.decode(bytes)).toThrow(message);
});
