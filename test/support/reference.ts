// The known answers in shared/reference. `book` is a file's name there, such as esg or irb.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shared, withoutShared } from './shared.ts';

const books = {};

/** Without the public data there are no cases. */
export function referenceBook(book) {
  books[book] ??= withoutShared ? { cases: [] } : JSON.parse(readFileSync(shared(`reference/${book}.json`), 'utf8'));
  return books[book];
}

/** Each input written "@name" is replaced by the data set of that name. */
export function casesIn(book) {
  const { datasets, cases } = referenceBook(book);
  const resolved = (value) => {
    if (Array.isArray(value)) return value.map(resolved);
    return typeof value === 'string' && value[0] === '@' ? datasets[value.slice(1)] : value;
  };
  return cases.map(({ inputs, ...rest }) => ({
    ...rest,
    inputs: Object.fromEntries(Object.entries(inputs).map(([key, value]) => [key, resolved(value)])),
  }));
}

export const caseIn = (book, id) => casesIn(book).find((one) => one.id === id);

/** Every value of `expected`, however deep: a number within the tolerance, and anything else exactly. */
export function expectClose(got, expected, { abs = 0, rel = 0 }, name = '') {
  if (typeof expected === 'number') {
    const allowed = Math.max(abs, rel * Math.abs(expected));
    expect(Math.abs(got - expected), `${name}: ${got}, not ${expected}`).toBeLessThanOrEqual(allowed);
  } else if (expected === null || typeof expected !== 'object') expect(got, name).toBe(expected);
  else {
    if (Array.isArray(expected)) expect(got?.length, name).toBe(expected.length);
    for (const [key, value] of Object.entries(expected)) expectClose(got[key], value, { abs, rel }, `${name} ${key}`);
  }
}

export const expectReference = (got, { id, expected, tolerance }) => expectClose(got, expected, tolerance, id);

const keysOf = (value) =>
  value === null || typeof value !== 'object'
    ? null
    : Object.entries(value)
        .map(([key, part]) => [key, keysOf(part)])
        .sort();

/** Compares what `compute` makes of a case's inputs with what the case expects. It may hold nothing more. */
export function expectCase(book, id, compute) {
  const found = caseIn(book, id);
  const got = compute(found.inputs);
  expect(keysOf(got), id).toEqual(keysOf(found.expected));
  expectReference(got, found);
}

/** A test for each of these cases. */
export function testCases(book, ids, compute) {
  test.skipIf(withoutShared).each([ids].flat())('the reference case %s', async (id) => {
    const found = caseIn(book, id);
    expectReference(await compute(found.inputs), found);
  });
}
