import { compressedModel } from '@tailgrid/alm';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import { beforeAll, expect, test } from 'vitest';
import { fund, NO_VOLATILITY, OTHER_CONVENTIONS, point } from '../../../alm/src/testing/funds.ts';
import { withModelPoints } from '../../../alm/src/testing/large-book.ts';
import { capital } from '../study.ts';

const riskFactors = [
  { name: 'rateLevel', volatility: 0.007 },
  { name: 'equity', volatility: 0.2 },
  { name: 'lapse', volatility: 0.15 },
];
const book = withModelPoints(fund({ horizon: 15, riskFactors }), 300);
const FULL = { full: { primaries: 200, secondaries: 16, antithetic: true } };

async function run(savings, method = FULL, backend = 'wasm') {
  const submission = {
    study: 'capital',
    request: capital.request.encode({ model: { savings }, method }),
    inputs: [],
    warnings: [],
  };
  const archive = await runLocally(capital, submission, { evaluator: new InlineEvaluator([capital], backend) });
  return capital.result.decode(archive.result);
}

const compressed = (points, model = book) => ({ ...model, compression: { points } });
const warningsOn = ({ warnings }) => warnings.filter((warning) => warning.startsWith('Compression'));

let whole;
beforeAll(async () => {
  whole = await run(book);
});

test('a fifth of the points keep the totals, and the SCR within the tolerance, without a warning', async () => {
  const result = await run(compressed(60));
  const { distinctPoints, representatives } = result.compression;
  expect([distinctPoints, representatives.length]).toEqual([300, 60]);
  for (const amountOf of [(p) => p.reserve, (p) => p.count, (p) => p.count * p.unitCost])
    expect(sum(representatives.map(amountOf)) / sum(book.modelPoints.map(amountOf))).toBeCloseTo(1, 12);
  expect(Math.abs(result.scr / whole.scr - 1)).toBeLessThan(0.01);
  expect(warningsOn(result)).toEqual([]);
});

test('so do they under the other conventions of crediting and expenses', async () => {
  const other = { ...book, ...OTHER_CONVENTIONS };
  const [exact, rough] = [await run(other), await run(compressed(60, other))];
  expect(Math.abs(exact.ownFunds0 - whole.ownFunds0)).toBeGreaterThan(0.1 * whole.scr);
  expect(Math.abs(rough.scr / exact.scr - 1)).toBeLessThan(0.01);
  expect(warningsOn(rough)).toEqual([]);
});

test('one point is too few, and a warning says so', async () => {
  const result = await run(compressed(1));
  const errors = result.ownFunds1.map((ownFunds, primary) => Math.abs(ownFunds - whole.ownFunds1[primary]));
  expect(Math.max(...errors)).toBeGreaterThan(0.01 * whole.scr);
  expect(warningsOn(result)).toEqual([expect.stringMatching(/by up to \d+\.\d% .* raise model.compression.points/)]);
});

test('without volatility, the errors reported are the gaps between two whole runs', async () => {
  const calm = { ...book, riskNeutral: NO_VOLATILITY };
  const once = { full: { primaries: 1, secondaries: 1 } };
  const { compression } = await run(compressed(3, calm), once);
  const dearer = (model) => ({
    ...model,
    modelPoints: model.modelPoints.map((p) => ({ ...p, unitCost: 1.1 * p.unitCost })),
  });
  for (const [name, stressed] of [
    ['none', (model) => model],
    ['expensesUp', dearer],
  ]) {
    const [exact, rough] = await Promise.all(
      [calm, compressedModel(calm, compression.representatives)].map((model) => run(stressed(model), once)),
    );
    expect(Math.abs(rough.ownFunds0 - exact.ownFunds0)).toBeGreaterThan(1e-3);
    expect(compression.stresses.find((stress) => stress.name === name)).toMatchObject({
      ownFunds: expect.closeTo(exact.ownFunds0, 9),
      error: expect.closeTo(rough.ownFunds0 - exact.ownFunds0, 9),
    });
  }
});

test.each([
  ['lsmc', { budget: 3000 }],
  ['auto', { budget: 5000 }],
  ['standardFormula', { secondaries: 64, policyGroups: 2 }],
])('%s gives on a compressed book what it gives on the representatives', async (name, settings) => {
  const { compression, warnings, ...figures } = await run(compressed(8), { [name]: settings });
  expect(await run(compressedModel(book, compression.representatives), { [name]: settings })).toMatchObject(figures);
  expect(warnings.some((warning) => warning.includes('check the life module'))).toBe(name === 'standardFormula');
});

test('a book with no more distinct points than asked for is left as it is', async () => {
  expect(await run(compressed(300))).toEqual(whole);
});

test('points with no reserve, no costs or no policies are compressed too, alike on every back end', async () => {
  const modelPoints = [
    point({ age: 40, reserve: 0 }),
    point({ age: 50, reserve: 0, count: 0 }),
    point({ age: 60, unitCost: 0 }),
    point({ age: 110, unitCost: 0 }),
  ];
  const model = compressed(3, fund({ horizon: 3, modelPoints }));
  const [wasm, js] = await Promise.all(['wasm', 'js'].map((backend) => run(model, FULL, backend)));
  expect(wasm.compression.representatives.map(({ modelPoint }) => modelPoint)).toEqual([0, 2, 3]);
  expect(wasm.compression.error).toBeLessThan(1e-6);
  expect(js).toEqual(wasm);
});
