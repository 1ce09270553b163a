import { describe, test } from 'vitest';
import { withoutPython } from '../support/python.ts';
import { expectExact, plainPut, vectorPut } from './put.ts';
import { resultFor, servePython } from './support.ts';

describe('a sold put has the SCR of its closed form', () => {
  const BUDGETED =
    'auto accelerator sequential curve-fitting lsmc replicating-portfolio kriging splitting forest multilevel';
  const methods = [
    { name: 'full', primaries: 2000, secondaries: 200 },
    ...BUDGETED.split(' ').map((name) => ({ name, budget: 200_000 })),
  ];

  test.each(methods)('on the vector API, by $name', async (method) => {
    expectExact(await resultFor(vectorPut, method));
  });

  test.each(methods)('as a plain function, by $name', async (method) => {
    expectExact(await resultFor(plainPut, method));
  });

  test.skipIf(withoutPython).each(methods)('in Python, by $name', async (method) => {
    const { url } = await servePython();
    expectExact(await resultFor({ name: 'put', url }, method));
  });
});
