import { failedChecks } from '@tailgrid/alm';
import { pageOf } from '@tailgrid/report';
import { parseHTML } from 'linkedom';
import { expect, test, vi } from 'vitest';
import { madeUpValuation } from '../../../alm/src/testing/made-up-valuation.ts';
import { presentCapital } from './index.ts';
import { madeUpRequest, madeUpResult } from './testing/made-up-run.ts';

const present = (result) => presentCapital(madeUpRequest, result);
const pageFor = (result) => pageOf({ ...present(result).report(), title: '', footer: '' });
const textFor = async (result) => parseHTML(await pageFor(result)).document.body.textContent;
const summaryFor = (result) =>
  Object.fromEntries(
    present(result)
      .summary()
      .map(({ label, value }) => [label, value.trim()]),
  );

function recordsOf(result, name) {
  const { columns, rows } = present(result)
    .tables()
    .find((table) => table.name === name);
  return rows.map((row) => Object.fromEntries(columns.map(({ heading }, i) => [heading, row[i]])));
}

const total = (records, key) => records.reduce((sum, record) => sum + record[key], 0);
const BIASED = { ...madeUpValuation(), martingales: [{ asset: 'equity', year: 1, mean: 0.9, standardError: 0.01 }] };
const BARE = { ownFunds1: [], tail: [], sample: [], attribution: undefined, valuation: undefined, errors: undefined };

test.each([
  ['one factor', madeUpResult({ factors: ['x1'] })],
  ['32 factors', madeUpResult({ factors: Array.from({ length: 32 }, (_, i) => `x${i + 1}`) })],
  ['one primary', madeUpResult({ primaries: 1 })],
  ['two primaries', madeUpResult({ primaries: 2 })],
  ['negative own funds', madeUpResult({ ownFunds: -160 })],
  ['a negative SCR', madeUpResult({ drift: 200 })],
  ['nothing but zeros', madeUpResult({ scale: 0 })],
  ['amounts near 1', madeUpResult({ scale: 0.01 })],
  ['amounts near 1e11', madeUpResult({ scale: 1e9 })],
  ['only the headline figures', { ...madeUpResult(), ...BARE }],
  ['no sample', { ...madeUpResult(), sample: [] }],
])('a run with %s is drawn with no broken number and no complaint', async (_, result) => {
  const warn = vi.spyOn(console, 'warn');
  const output = (await pageFor(result)) + JSON.stringify(summaryFor(result));
  expect(output.match(/.{0,60}(NaN|undefined|Infinity|∞|\[object|(width|height)="-).{0,20}/)?.[0]).toBeUndefined();
  expect(warn).not.toHaveBeenCalled();
});

test('a million primaries, half of them in the tail, make a page of under 300 kB', async () => {
  const small = madeUpResult();
  const ownFunds1 = Array.from({ length: 1_000_000 }, (_, i) => small.ownFunds1[i % 2000]);
  const tail = Array.from({ length: 500_000 }, (_, i) => small.sample[i % 1000]);
  expect((await pageFor({ ...small, ownFunds1, tail })).length).toBeLessThan(300_000);
});

test('each column of the attribution sums to the SCR', () => {
  const result = madeUpResult();
  result.attribution.factors[0].contribution -= 7;
  result.attribution.interaction = 7;
  const records = recordsOf(result, 'attribution');
  expect(total(records, 'standAlone')).toBeCloseTo(result.scr, 10);
  expect(total(records, 'contribution')).toBeCloseTo(result.scr, 10);
});

test('each side of the balance sheet sums to the assets', () => {
  const records = recordsOf(madeUpResult(), 'balance-sheet');
  for (const side of ['assets', 'liabilities']) {
    expect(
      total(
        records.filter((record) => record.side === side),
        'amount',
      ),
    ).toBe(1200);
  }
});

test('the losses in the tail end at the SCR, and average to the expected shortfall', () => {
  const result = madeUpResult();
  const records = recordsOf(result, 'tail-scenarios');
  expect(records.at(-1)).toMatchObject({ rank: 10, loss: result.scr, equity: result.tail[9].factors[0] });
  expect(total(records, 'loss') / 10).toBeCloseTo(result.expectedShortfall, 10);
});

test('a run without an attribution says how to get one', async () => {
  const result = { ...madeUpResult(), ...BARE };
  expect(await textFor(result)).toContain('attribution: true');
});

test('own funds that never move are stated, not drawn', async () => {
  const { attribution, ownFunds1 } = madeUpResult({ scale: 0 });
  const result = { ...madeUpResult(), ...BARE, attribution, ownFunds1 };
  expect(await textFor(result)).toContain('at 0.00 in every scenario');
  expect(await pageFor(result)).not.toContain('<svg');
});

test.each([
  [100, 'cover it with 50.00 to spare.'],
  [51, 'cover it with 1.00 to spare, which is within the error of the simulation.'],
  [30, 'fall short of it by 20.00.'],
  [-5, 'already negative today, at −5.00.'],
])('against an SCR of 50, own funds of %d are described as they stand', async (ownFunds0, words) => {
  const interval = { low: 48, high: 53, confidence: 0.95 };
  expect(await textFor({ ...madeUpResult(), ...BARE, scr: 50, interval, ownFunds0 })).toContain(words);
});

test.each([
  [0.99996, '99.9%'],
  [1, '100.0%'],
  [1.001, '100.1%'],
  [undefined, 'none  (the SCR is not positive)'],
])('a solvency ratio of %s is shown as %s, never rounded up', (solvencyRatio, text) => {
  expect(summaryFor({ ...madeUpResult(), solvencyRatio })['Solvency ratio']).toBe(text);
});

test('a failed check shows in the figures, in the summary and among the warnings', () => {
  const result = { ...madeUpResult(), valuation: BIASED };
  expect(present(result).figures.checks).toEqual({ leakage: 'passed', martingales: 'failed' });
  expect(summaryFor(result).Checks).toBe('leakage passed, martingales FAILED');
  expect(failedChecks(result.valuation)).toEqual([expect.stringContaining('fails a martingale check')]);
  expect(failedChecks(madeUpResult().valuation)).toEqual([]);
});
