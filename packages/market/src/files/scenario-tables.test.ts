import { readdirSync } from 'node:fs';
import { openSettings } from '@tailgrid/tables';
import { expect, test } from 'vitest';
import { refusalOf, saved, warningsOf } from '../../../../test/support/inputs.ts';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { readScenarioTables } from './scenario-tables.ts';

const PROJECTION = { horizon: 2, curve: { maturities: [1, 15], rates: [0.02, 0.02] } };
const csv = (text, options = {}) => ({ file: saved(text.replaceAll(' | ', '\n')), ...options });
const settingOf = (scenarios) => openSettings({ scenarios }).at('scenarios');

const SOUND = {
  deflators: csv('path,0,1,2,3 | a,1,0.98,0.95,0.9 | b,1,0.97,0.96,0.9'),
  equity: csv('path,0,1,2 | b,200,100,300 | a,200,220,240'),
  zeroRates: csv(
    'path,term,0,1,2 | a,15,0.02,0.03,0.04 | a,1.5,0.02,0.01,0.02 | b,1.5,0.02,0.05,0.06 | b,15,0.02,0.07,0.08',
  ),
};
const read = (changes, projection = PROJECTION) =>
  readScenarioTables(settingOf({ ...SOUND, ...changes }), projection).value;
const RATES = [0.01, 0.03, 0.02, 0.04, 0.05, 0.07, 0.06, 0.08];

test('tables are joined by the names of their paths, cut at the horizon, and indices start from 1', () => {
  const setting = settingOf(SOUND);
  expect(readScenarioTables(setting, PROJECTION).value).toEqual({
    paths: 2,
    antithetic: false,
    deflators: [0.98, 0.95, 0.97, 0.96],
    equity: [1.1, 1.2, 0.5, 1.5],
    property: [],
    terms: [1.5, 15],
    zeroRates: RATES,
  });
  expect(warningsOf(setting)).toEqual([]);
});

test.each([
  [
    'a table for each term',
    {
      tables: [
        csv('1E+00,2.0 | 0.03,0.04 | 0.07,0.08', { term: 15 }),
        csv('1,2 | 0.01,0.02 | 0.05,0.06', { term: 1.5 }),
      ],
    },
  ],
  [
    'a table for each year, in French',
    {
      tables: [
        csv('0;1,5;15 | 0;0,01;0,03 | 0;0,05;0,07', { year: 1 }),
        csv('0;1,5;15 | 0;0,02;0,04 | 0;0,06;0,08 | ;;', { year: 2 }),
      ],
    },
  ],
  [
    'a row for each path and year, in percent, under a title',
    csv('Rates | Trial,Time,18M,15Y | a,1,1,3 | a,1.5,9,9 | a,2,2,4 | b,1,5,7 | b,2,6,8', { unit: 'percent' }),
  ],
  [
    'an index without a header',
    csv(',term,Y1,Y2 | b,1.5,0.05,0.06 | a,1.5,0.01,0.02 | b,15Y,0.07,0.08 | a,15,0.03,0.04'),
  ],
  ['rows in the run file', [0, 1, 4, 5].map((i) => ({ term: i % 2 ? 15 : 1.5, 1: RATES[i], 2: RATES[i + 2] }))],
])('curves are read from %s', (_, zeroRates) => {
  expect(read({ zeroRates })).toMatchObject({ terms: [1.5, 15], zeroRates: RATES });
});

test('prices and continuous rates become annual rates', () => {
  const near = (rates) => rates.map((rate) => expect.closeTo(rate, 12));
  const zeroCouponPrices = csv('1,2 | 0.64,1 | 0.25,0.81', { term: 2 });
  expect(read({ zeroRates: undefined, zeroCouponPrices }).zeroRates).toEqual(near([0.25, 0, 1, 1 / 9]));
  expect(read({ compounding: 'continuous' }).zeroRates).toEqual(near(RATES.map(Math.expm1)));
});

test('scenarios that start from another curve get a warning', () => {
  const setting = settingOf(SOUND);
  readScenarioTables(setting, { horizon: 2, curve: { maturities: [1.5, 15], rates: [0.02, 0.0214] } });
  expect(warningsOf(setting)).toEqual([expect.stringMatching(/15-year rate is 2.000% here, and 2.140% there/)]);
});

test.each([
  ['an index', { equity: csv('path,0,1,2 | a,110,120,125 | b,50,150,140') }, /differs from path to path in year 0/],
  ['a curve', { zeroRates: csv('1,2 | 0.02,0.01 | 0.02,0.05', { term: 5 }) }, /is the same on every path in year 1/],
])('%s that is a year out of step gets a warning', (_, changes, message) => {
  const setting = settingOf({ ...SOUND, ...changes });
  readScenarioTables(setting, PROJECTION);
  expect(warningsOf(setting)).toEqual([expect.stringMatching(message)]);
});

test('paths named under an unknown header get a warning, since they are then joined by position', () => {
  const setting = settingOf({ ...SOUND, equity: csv('Run,0,1,2 | b,200,100,300 | a,200,220,240') });
  readScenarioTables(setting, PROJECTION);
  expect(warningsOf(setting)).toEqual([expect.stringMatching(/Run/)]);
});

test('where the deflators name no paths, the tables that do must agree on their order', () => {
  const deflators = csv('1,2 | 0.98,0.95 | 0.97,0.96');
  expect(read({ deflators, equity: csv('path,0,1,2 | a,200,220,240 | b,200,100,300') })).toEqual(read({}));
  expect(refusalOf(() => read({ deflators }))).toMatch(/row 2: gives the path "b" where other rows give "a"/);
});

test.each([
  [{ deflators: csv('path,0,1 | a,1,0.98 | b,1,0.97') }, /deflators: has no year 2/],
  [
    { deflators: csv('path,0,1,2 | a,1,0.98,0.9 | b,0.99,0.97,0.9') },
    /row 3, 0: must be 1, as a deflator is today, got 0.99/,
  ],
  [{ deflators: csv('path,1,2 | a,0.98,0 | b,0.97,0.9') }, /row 2, 2: must be above 0/],
  [{ deflators: csv('path,1,2 | a,0.98, | b,0.97,0.9') }, /row 2, 2: is empty/],
  [{ deflators: csv('path,1,2 | a,0.98,0.9 | a,0.97,0.9') }, /row 3: gives the path "a" again/],
  [{ deflators: csv('path,1,2,2.0 | a,0.98,0.9,0.9 | b,0.97,0.9,0.9') }, /gives year 2 again/],
  [{ deflators: csv('1,0.98,0.95 | 1,0.97,0.96') }, /has no header of years or terms/],
  [{ equity: csv('path,1,2 | a,110,120 | b,100,90') }, /equity: has no year 0/],
  [{ equity: csv('path,0,1,2 | a,1,1,1 | c,1,1,1') }, /ends without the path "b"/],
  [
    { equity: csv('0,1,2 | 1,1,1 | 1,1,1 | 1,1,1') },
    /row 4: ends after 3 paths, and the deflators after 2; .* set scenarios.paths/,
  ],
  [{ paths: 3 }, /ends after 2 paths, and scenarios.paths asks for 3/],
  [{ zeroRates: csv('1,2 | 0.01,0.02 | 0.05,0.06') }, /needs either a term, if its columns are years, or a year/],
  [{ zeroRates: csv('1,2 | 1.5,2 | 3,4', { term: 1 }) }, /row 2, 1: .* got 1.5; .*"unit: percent"/],
  [
    { zeroRates: { tables: [csv('1,2 | 0,0 | 0,0', { year: 1 }), csv('1,3 | 0,0 | 0,0', { year: 2 })] } },
    /lacks the term 3 of year 1/,
  ],
  [{ zeroRates: csv('year,1,#N/A,3 | 1,0,0,0 | 1,0,0,0') }, /row 1: "#N\/A" is not a term/],
  [{ zeroRates: undefined }, /needs either zeroRates or zeroCouponPrices/],
  [
    { zeroRates: undefined, zeroCouponPrices: csv('1,2 | 98,97 | 96,95', { term: 1 }) },
    /row 2, 1: 98 makes a zero rate of/,
  ],
])('bad tables are refused: %#', (changes, message) => {
  expect(refusalOf(() => read(changes))).toMatch(message);
});

test.skipIf(withoutShared)("SimBEL's scenarios are read as they are published", () => {
  const file = (name) => ({ file: shared(`data/life/simbel/parametres/esg/ESG/${name}`) });
  const tables = readdirSync(file('Simulation_CourbeDesTaux').file).map((name) => ({
    ...file(`Simulation_CourbeDesTaux/${name}`),
    year: Number(/dans_(\d+)_an/.exec(name)[1]),
  }));
  const scenarios = {
    paths: 30,
    deflators: file('Simulation_Deflateurs/Deflateur.csv'),
    equity: file('Simulation_Indices/ActionsGlobales.csv'),
    zeroRates: { tables },
  };
  const { deflators, equity, terms, zeroRates } = read(scenarios, { ...PROJECTION, horizon: 10 });
  expect([deflators.length, deflators[10], equity[11], terms.length]).toEqual([300, 1.003547073, 1.240663037, 36]);
  expect([terms[7], zeroRates[10 * 36 + 7]]).toEqual([4, -5.79e-5]);
});
