import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CallError } from './call-error.ts';

test('any message fits in a header, and keeps its beginning', () => {
  const check = (text, times) => {
    const { details } = new CallError(3, `row 1: ${text.repeat(times)}`);
    expect(encodeURI(details).length).toBeLessThan(8000);
    expect(details).toMatch(/^row 1: /);
  };
  fc.assert(fc.property(fc.string({ unit: 'binary' }), fc.nat(5000), check), { seed: 1 });
});
