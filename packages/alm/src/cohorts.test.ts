import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cohortsOf } from './cohorts.ts';
import { accountsOf, fund, OTHER_CONVENTIONS, point } from './testing/funds.ts';

// The fund's horizon is 25 years, its lapses are steady from a seniority of 5, and its last age is 110.
test.each([
  ['amounts', {}, { count: 3, reserve: 7, unitCost: 0.5 }, 1],
  ['seniorities past the last change in lapses', { seniority: 5 }, { seniority: 30 }, 1],
  ['seniorities before it', { seniority: 4 }, { seniority: 5 }, 2],
  ['a term past the horizon', {}, { term: 26 }, 1],
  ['a term at the horizon', {}, { term: 25 }, 2],
  ['a term that nobody lives to see', { age: 105 }, { age: 105, term: 8 }, 1],
  ['a guarantee that outlasts the contract', { term: 10 }, { term: 10, guaranteeTerm: 10 }, 1],
  ['a guarantee that ends a year before it', { term: 10 }, { term: 10, guaranteeTerm: 9 }, 2],
  ['a guarantee that has ended', { guaranteedRate: 0 }, { guaranteedRate: 0.03, guaranteeTerm: 0 }, 1],
  ['a fee, by its last bit', { fee: 0.006 }, { fee: 0.006 + 1e-18 }, 2],
])('two model points that differ in %s are merged only if no projection could tell', (_, first, second, cohorts) => {
  expect(cohortsOf(fund({ modelPoints: [point(first), point(second)] }))).toHaveLength(cohorts);
});

test.each([{}, OTHER_CONVENTIONS])('merging changes no line of the accounts: %j', (conventions) => {
  const maybe = (...values) => fc.constantFrom(undefined, ...values);
  const nearlyAlike = fc.record({
    age: fc.constantFrom(60, 108),
    seniority: fc.constantFrom(4, 5, 9),
    guaranteedRate: fc.constantFrom(0, 0.03),
    term: maybe(4, 6, 7),
    guaranteeTerm: maybe(0, 4, 6),
    count: fc.integer({ min: 1, max: 50 }),
    reserve: fc.integer({ min: 1, max: 80 }),
    unitCost: fc.constantFrom(0, 0.01, 0.05),
  });
  const { mortalityTables } = fund();
  let merged = 0;
  const property = fc.property(fc.array(nearlyAlike, { minLength: 30, maxLength: 40 }), (changes) => {
    const together = fund({ ...conventions, horizon: 6, modelPoints: changes.map(point) });
    // A copy of the mortality table for each keeps them all apart.
    const apart = fund({
      ...conventions,
      horizon: 6,
      mortalityTables: changes.map(() => mortalityTables[0]),
      modelPoints: changes.map((change, mortalityTable) => point({ ...change, mortalityTable })),
    });
    expect(cohortsOf(apart)).toHaveLength(changes.length);
    merged += changes.length - cohortsOf(together).length;
    const [[actual], [expected]] = [together, apart].map((model) => accountsOf(model, { stress: { lapse: 1.5 } }));
    for (const [year, accounts] of expected.entries())
      for (const [line, amount] of Object.entries(accounts)) expect(actual[year][line], line).toBeCloseTo(amount, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
  expect(merged).toBeGreaterThan(60);
});
