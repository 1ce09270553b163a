import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dateOf } from '@tailgrid/market/dates';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/product.ts';
import { nmrf } from '../study.ts';
import { readSettings } from '../testing/run.ts';

const FACTORS = 'id,liquidityHorizon,riskWeight,delta\n1.5y,20,2%,1\n15y,20,2%,1\nspread_bp,20,2%,1\n';

/** Each table is given as the text of its file. */
async function read(tables, settings = {}) {
  const folder = scratchFolder();
  const files = Object.entries({ factors: FACTORS, ...tables }).map(([name, text]) => {
    writeFileSync(join(folder, `${name}.csv`), text);
    return [name, { file: `${name}.csv` }];
  });
  return nmrf.request.decode((await readSettings({ ...Object.fromEntries(files), ...settings }, folder)).request);
}

test('long and wide tables, in any order, give one request, and a factor’s name keeps its punctuation and states no unit', async () => {
  const long = await read({
    observations: 'factor,date,value\n15y,2024-01-03,2\nspread_bp,2024-01-03,120\n15y,2024-01-02,1\n',
  });
  expect(await read({ observations: 'Date;15Y;Spread bp\n03.01.2024;2;120\n02.01.2024;1;\n' })).toEqual(long);
  const dates = ['2024-01-02', '2024-01-03'].map(dateOf);
  expect(long.factors.map(({ observations }) => observations)).toEqual([
    undefined,
    { dates, values: [1, 2] },
    { dates: [dates[1]], values: [120] },
  ]);
  expect(long.factors[0].riskWeight).toBe(0.02);
});

test('a unit in a header leaves the factor’s own numbers as written', async () => {
  const { factors } = await read({
    factors: 'id,lh,rw (%),level (bp),delta (bp)\na,20,30,140,-900\n',
    observations: 'factor,date,value (bp)\na,2024-01-03,141\n',
    losses: 'factor,move (bp),loss\na,50,7\n',
  });
  expect(factors[0]).toMatchObject({
    riskWeight: 0.3,
    level: 140,
    delta: -900,
    observations: { values: [141] },
    losses: [{ move: 50 }],
  });
});

test('verifiable prices count once a day, weekends included, and a factor that is left out has none', async () => {
  const { factors } = await read({ verifiablePrices: 'factor,date\n15y,2024-01-06\n15y,2024-01-06\n' });
  expect(factors.map(({ verifiablePrices }) => verifiablePrices.dates)).toEqual([[], [dateOf('2024-01-06')], []]);
});

test.each([
  [
    'observations.csv, row 4, date: 15y has two values on 2024-01-03',
    { observations: 'factor,date,value\n15y,2024-01-03,2\n15y,2024-01-02,1\n15y,2024-01-03,2\n' },
  ],
  ['observations.csv, row 3, date: 15y has two values', { observations: 'date,15y\n2024-01-03,2\n2024-01-03,3\n' }],
  [
    'observations.csv, row 2, date: 2024-01-06 is not a business day: it is in a weekend',
    { observations: 'date,15y\n2024-01-06,2\n' },
  ],
  [
    'row 2, date: 2024-01-01 is not a business day: it is a holiday',
    { observations: 'date,15y\n2024-01-01,2\n', holidays: 'date\n2024-01-01\n' },
  ],
  ['observations.csv, row 2, date: must be in the years 1900', { observations: 'date,15y\n1024-01-06,2\n' }],
  ['observations.csv, row 2, 15y: "140bp" has a unit', { observations: 'date,15y\n2024-01-03,140bp\n' }],
  ['factors.csv, row 2, level: "1.4%" has a unit', { factors: 'id,lh,level\na,20,1.4%\n' }],
  ['has several columns for "15y"', { observations: 'date,15y,15Y\n2024-01-03,2,3\n' }],
  ['observations.csv, row 2, value: is empty', { observations: 'factor,date,value\n15y,2024-01-03,\n' }],
  [
    'observations.csv, row 2, factor: "15yr" is not among the factors; did you mean',
    { observations: 'factor,date,value\n15yr,2024-01-03,2\n' },
  ],
  [
    'observations.csv, row 2, a: must be above 0 for log returns',
    { factors: 'id,lh,returnType\na,20,log\n', observations: 'date,a\n2024-01-03,0\n' },
  ],
  [
    'swaptions.csv, row 3, forward: is required with a strike',
    { swaptions: 'factor,notional,expiry,annuity,strike\n1.5y,1,5Y,4,\n15y,1,5Y,4,2%\n' },
  ],
  ['losses.csv, row 3, move: this factor has the move 1 twice', { losses: 'factor,move,loss\n15y,1,2\n15y,1,3\n' }],
  ['factors.csv, row 3: b has 0 of the 12 returns needed', { factors: 'id,lh,rw,delta\na,20,1,1\nb,20,,1\n' }],
])('a table is refused with "%s"', async (message, tables) => {
  await expect(read(tables)).rejects.toThrow(message);
});

test('a misspelt key is named, in a factor with lists too', async () => {
  const factors = [{ id: 'a', returns: [1], liquidityHorizon: 60, lossPolynomal: [1] }];
  await expect(readSettings({ factors })).rejects.toThrow(
    'factors[0].lossPolynomal: unknown key; did you mean lossPolynomial?',
  );
});

test('the case study takes no tables of its own', async () => {
  await expect(read({}, { caseStudy: {} })).rejects.toThrow('factors: cannot be given with caseStudy');
});
