import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codecOf } from './codec.ts';
import { InvalidInput } from './problems.ts';

test('any seed comes back exact, and 0 is not taken for absent', () => {
  const codec = codecOf('CapitalRequest');
  fc.assert(
    fc.property(fc.maxSafeNat(), (seed) => codec.decode(codec.encode({ seed })).seed === seed),
    { seed: 1, examples: [[0], [2 ** 53 - 1]] },
  );
  expect(codec.decode(codec.encode({}))).toEqual({});
});

test('doubles come back to the bit', () => {
  const codec = codecOf('Curve');
  fc.assert(
    fc.property(fc.array(fc.double()), (rates) => {
      expect(codec.decode(codec.encode({ maturities: [], rates }))).toEqual({ maturities: [], rates });
    }),
    { seed: 1 },
  );
});

test('an empty message that chooses a oneof is kept', () => {
  const codec = codecOf('CapitalModel');
  expect(codec.decode(codec.encode({ guarantee: {} }))).toEqual({ guarantee: {} });
});

test('a key that the message lacks is refused, not dropped', () => {
  expect(() => codecOf('CapitalModel').encode({ guarantee: { sopt: 1 } })).toThrow('GuaranteeModel has no field sopt');
});

test('a problem names its file, row and field, and a long list is cut', () => {
  const problem = { file: 'bonds.csv', row: 4, field: 'nominal', message: 'must be at least 0, got -5' };
  expect(new InvalidInput(problem).message).toBe('bonds.csv, row 4, nominal: must be at least 0, got -5');
  expect(new InvalidInput(new Array(60).fill(problem)).message).toMatch(/\nand 10 more$/);
});
