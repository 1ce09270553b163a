import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { shared, withoutShared } from './shared.ts';

const { datasets, cases } = withoutShared
  ? { cases: [] }
  : JSON.parse(readFileSync(shared('reference/nmrf.json'), 'utf8'));

const resolved = (value) =>
  Array.isArray(value)
    ? value.map(resolved)
    : typeof value === 'string' && value[0] === '@'
      ? datasets[value.slice(1)]
      : value;

/** The reference cases, with their data sets in place. */
export const referenceCases = cases.map(({ inputs, ...rest }) => ({
  ...rest,
  inputs: Object.fromEntries(Object.entries(inputs).map(([key, value]) => [key, resolved(value)])),
}));

/** Every expected value must be there: a number within the case's tolerance, and anything else exactly. */
export function expectReference(got, { id, expected, tolerance }) {
  const compare = (actual, wanted, name) => {
    if (typeof wanted === 'number')
      expect(Math.abs(actual - wanted), `${name} is ${actual}`).toBeLessThanOrEqual(
        tolerance.abs + tolerance.rel * Math.abs(wanted),
      );
    else if (wanted === null || typeof wanted !== 'object') expect(actual, name).toBe(wanted);
    else {
      expect(actual?.length, name).toBe(wanted.length);
      for (const key of Object.keys(wanted)) compare(actual[key], wanted[key], `${name}.${key}`);
    }
  };
  compare(got, expected, id);
}
