import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { expectReference } from './nmrf-reference.ts';
import { shared, withoutShared } from './shared.ts';

const { datasets, cases } = withoutShared
  ? { cases: [] }
  : JSON.parse(readFileSync(shared('reference/exposure.json'), 'utf8'));

/** Tests that `compute` turns the inputs of these reference cases for exposure into their expected values. */
export function testCases(ids, compute) {
  test.skipIf(withoutShared).each([ids].flat())('the reference case %s', async (id) => {
    const found = cases.find((one) => one.id === id);
    const inputs = Object.entries(found.inputs).map(([key, value]) => [
      key,
      value[0] === '@' ? datasets[value.slice(1)] : value,
    ]);
    expectReference(await compute(Object.fromEntries(inputs)), found);
  });
}
