import { pageOf } from '@tailgrid/report';
import { describe, expect, test } from 'vitest';
import { refusalOf, saved } from '../../../test/support/inputs.ts';
import { rateCases } from '../../../test/support/rate-references.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { Draws } from '../../market/src/draws.ts';
import { standardError } from '../../numerics/src/moments.ts';
import { generatorOf } from './projection.ts';
import { martingaleTable } from './report/martingales.ts';
import { requestOf, runScenarios } from './testing/run.ts';
import { martingaleTests, martingaleWarnings } from './verdicts.ts';

const G2 = { model: 'g2', a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6 };
const LIBOR = { model: 'ddlmm', a: 0.02, b: 0.015, c: 0.3, d: 0.06, theta: 0.8, kappa: 0.2 };
const QUOTE = { expiry: 2, tenor: 5, volatility: 0.007 };
const SMALL = { paths: 20, horizon: 3 };

test.skipIf(withoutShared).each(rateCases(/^martingale-statistic$/))(
  'the reference case $id',
  ({ inputs, expected }) => {
    const draws = new Draws(1, false);
    draws.add(0, Float64Array.from(inputs.deflatedValues));
    const { means, count } = draws.moments;
    const check = { asset: 'deflator', year: 1, mean: means[0], standardError: standardError(draws.moments, 0) };
    const { columns, rows } = martingaleTable(martingaleTests({ martingales: [check], draws: count }));
    for (const [name, value] of Object.entries(expected))
      expect(rows[0][columns.findIndex(({ heading }) => heading === name)], name).toBeCloseTo(value, 10);
  },
);

test.each([
  { model: 'hull-white', meanReversion: 0, sigma: 0 },
  { ...G2, sigma: 0, eta: 0 },
  { ...LIBOR, a: 0, b: 0, d: 0 },
  { ...LIBOR, model: 'ddsvlmm', a: 0, b: 0, d: 0, kappaV: 1, epsilon: 1, rho: 0 },
])('without volatility, $model passes to 1e-12', async (rates) => {
  const { checks, martingales, warnings } = await runScenarios({ paths: 4, rates });
  expect([checks, warnings]).toEqual([{ martingales: 'passed', swaptions: 'passed' }, []]);
  expect(martingales.largestGap).toBeLessThan(1e-12);
});

test('the one-year rate of Hull-White has its normal law, and a planted drift fails', async () => {
  const settings = { horizon: 5, terms: [1], rates: { model: 'hull-white', meanReversion: 0.1, sigma: 0.01 } };
  const { oneYearRate, checks } = await runScenarios(settings);
  const deviation = 0.01 * Math.sqrt(-Math.expm1(-1) / 0.2) * (-Math.expm1(-0.1) / 0.1);
  const { q050, q950 } = oneYearRate.year5;
  expect((Math.log1p(q950) - Math.log1p(q050)) / (2 * 1.6449 * deviation)).toBeCloseTo(1, 1);
  expect(checks.martingales).toBe('passed');

  const planted = await runScenarios({ ...settings, tests: { plantedDrift: 0.01 } });
  expect(planted.checks.martingales).toBe('failed');
  expect(planted.warnings).toEqual([
    expect.stringMatching(/planted drift/),
    expect.stringMatching(/fail the martingale tests.* too high/),
  ]);
});

test.each([
  ['low, of a very skewed price', 0.6, 0.07, 'inconclusive'],
  ['as far, but high', 1.4, 0.07, 'failed'],
  ['as many standard errors low, of a price with little skew', 0.994, 0.00105, 'failed'],
  ['lower than its skew explains', 0.6, 0.02, 'failed'],
])('a mean that is %s, %d ± %d, is %s', (_, mean, standardError, verdict) => {
  const tests = martingaleTests({ martingales: [{ asset: 'bond20', year: 50, mean, standardError }], draws: 1500 });
  expect(tests.martingaleVerdict).toBe(verdict);
  expect(martingaleWarnings(tests)).toEqual([expect.stringMatching(/in year 50, the mean of bond20 is/)]);
});

test('a correlation with rate1 alone gets a warning if the ten-year rate falls with that driver', async () => {
  const warningsOn = async (rates, ...drivers) => {
    const correlation = drivers.map((second) => ({ first: 'equity', second, value: 0.3 }));
    const { warnings } = await runScenarios({ ...SMALL, rates, equity: { volatility: 0.2 }, correlation });
    return warnings.filter((warning) => /ten-year/.test(warning));
  };
  // Its loadings are 0.01 B(0.3) - 0.6 x 0.008 B(0.04) = -0.00789, and 0.8 x 0.008 B(0.04) = 0.0527.
  expect(await warningsOn(G2, 'rate1')).toEqual([expect.stringMatching(/with equity .* -0.15 c .* 0.99 c to rate2/)]);
  expect(await warningsOn(G2, 'rate1', 'rate2')).toEqual([]);
  expect(await warningsOn({ ...G2, rho: 0 }, 'rate1')).toEqual([]);
});

test.each([
  [{ swaptions: { rows: [QUOTE], lognormalShift: 0.02 } }, /normal volatility averages only 3.\d bp/],
  [{ swaptions: [QUOTE], horizon: 1 }, /No quoted swaption expires within the horizon/],
])('the settings %j get a warning', async (settings, warning) => {
  const { warnings } = await runScenarios({ ...SMALL, rates: { model: 'hull-white', meanReversion: 0 }, ...settings });
  expect(warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([G2, LIBOR])(
  'a path of $model depends on its seed and number, and not on the horizon or terms',
  async (rates) => {
    const deflators = async (settings, before = []) => {
      const { request, result } = await runScenarios({ ...SMALL, seed: 0, rates, ...settings });
      const generator = generatorOf(request, result.fit);
      for (const path of [...before, 7]) generator.simulate(path);
      return [...generator.rates.deflators.subarray(0, 4)];
    };
    const expected = await deflators({});
    expect(await deflators({ horizon: 9, terms: [40] }, [3, 12])).toEqual(expected);
    expect(await deflators({ seed: 1 })).not.toEqual(expected);
  },
);

test('the profile finds the shift that made the quotes, and the report shows it', async () => {
  const smile = [-0.01, 0, 0.01].map((strikeOffset) => ({ ...QUOTE, strikeOffset }));
  const made = await runScenarios({ ...SMALL, rates: { ...LIBOR, shift: 0.04, d: 0.1 }, swaptions: smile });
  const swaptions = made.result.fit.rates.swaptions.map(({ strikeOffset, modelVolatility }) => ({
    ...QUOTE,
    strikeOffset,
    volatility: modelVolatility,
  }));
  const { shiftProfile, presentation } = await runScenarios({
    ...SMALL,
    rates: { ...LIBOR, d: undefined },
    swaptions,
    shiftProfile: [0.02, 0.04, 0.1],
  });
  expect(shiftProfile.map(({ rmseBp }) => rmseBp < 0.001)).toEqual([false, true, false]);
  const page = await pageOf({ title: '', footer: '', ...presentation.report() });
  expect(page).toMatch(/least at 4%/);
  expect(page).not.toMatch(/NaN|undefined/);
});

describe('swaption quotes', () => {
  const read = (text, options) => requestOf({ rates: { model: 'g2' }, swaptions: { file: saved(text), ...options } });
  const quotesIn = (...args) =>
    read(...args).request.economy.swaptions.quotes.map(({ expiry, tenor, strikeOffset, volatility }) => [
      expiry,
      tenor,
      strikeOffset,
      volatility,
    ]);
  const key = (rest, value, currency = 'EUR') => `2025-02-10,SWAPTION/RATE_NVOL/${currency}/${rest},${value}\n`;
  const MARKET_DATA = `2025-02-10,MM/RATE/EUR/2D/1M,0.02\n${key('6M/2Y/ATM', 0.006)}${key('1Y/2Y/ATM', 0.007)}${key('1Y/2Y/Smile/-0.01', 0.008)}`;

  test.each([
    ['a list', 'Expiry,Tenor,Vol\n6M,2Y,0.006\n1Y,2Y,0.007\n'],
    ['a list in French', 'maturité;ténor;volatilité (bp)\n0,5;2;60\n1;2;70\n'],
    ['a surface', ',2y\n6m,0.006\n1y,0.007\n'],
    ['a surface with a title', 'Swaptions\nExpiry,2\n0.5,60bp\n1,70bp\n'],
    ['market data', MARKET_DATA],
  ])('are read from %s', (_, text) => {
    expect(quotesIn(text)).toEqual([
      [0.5, 2, 0, 0.006],
      [1, 2, 0, 0.007],
    ]);
  });

  test('away from the money are read from market data only when asked for', () => {
    expect(read(MARKET_DATA).warnings).toEqual([expect.stringMatching(/1 quotes? away from the money/)]);
    expect(quotesIn(MARKET_DATA, { strikeOffsets: [-0.01] })).toEqual([[1, 2, -0.01, 0.008]]);
  });

  test('that are missing or cannot be used give warnings, and the rest are fitted', async () => {
    const file = saved('expiry,1Y,5Y\n6M,60,60\n1Y,#N/A,65\n2Y,,0\n3Y,-,66\n');
    const swaptions = { file, units: { volatility: 'basisPoints' }, scale: 1.1 };
    const { calibration, warnings, result } = await runScenarios({
      ...SMALL,
      rates: { model: 'hull-white', meanReversion: 0 },
      swaptions,
    });
    expect(calibration.quotes).toBe(2);
    expect(result.fit.rates.swaptions[0].marketVolatility).toBeCloseTo(0.00715, 12);
    expect(warnings.slice(0, 2)).toEqual([
      'Swaption quotes whose expiry or tenor is not whole years are left out: 2 (6m x 1y, 6m x 5y).',
      'Swaption quotes that are missing or 0 are left out: 4 (1y x 1y, 2y x 1y, 2y x 5y and 1 more).',
    ]);
  });

  test.each([
    [',1y,2y\n1y,0.006,0.006\n2y,0.006,soon\n', {}, /table.csv, row 3, 2y: must be a number, got "soon"/],
    [',1y,2y\n1y,0.6,0.6\n', {}, /table.csv, row 2, 1y: must be at most 0.05 as a normal volatility/],
    [',1y,2y\n1y,0.006,0.006\n12m,0.006,0.006\n', {}, /row 3.*quotes 1y x 1y again/],
    [',1y,two\n1y,0.006,0.006\n', {}, /row 1: "two" is not a tenor/],
    [',1y\n1y,0.006,0.006\n', {}, /row 2: has a value under no tenor/],
    ['tenor,1y,2y\n1y,0.006,0.006\n', {}, /needs a row for each expiry/],
    ['Swap tenor (years),1y,2y\n1y,0.006,0.006\n', {}, /needs a row for each expiry/],
    ['Tenor\\Expiry,1y,2y\n1y,0.006,0.006\n', {}, /needs a row for each expiry/],
    ['Expiry (months),1y\n12M,0.006\n24,0.006\n', {}, /row 3, expiry: would be read as years/],
    [MARKET_DATA + key('1Y/5Y/ATM', 0.01).replace('-10', '-11'), {}, /row 5.*is of "2025-02-11".*keep one date/],
    ['expiry,tenor,price\n1,1,0.006\n', {}, /has no column volatility/],
    [',1y\n6m,0.006\n', {}, /has no quote that can be used/],
    [',1y\n1y,0.006\n', { tenors: [3] }, /swaptions.tenors: no quote has the tenor 3/],
    [',1y\n1y,0.006\n', { currency: 'EUR' }, /applies only to a file of market data/],
    [MARKET_DATA + key('1Y/2Y/ATM', 0.01, 'USD'), {}, /swaptions.currency: must name one of the file's: EUR.* USD/],
    [MARKET_DATA + key('1Y/5Y/ATM', 'x'), {}, /row 5, SWAPTION\/RATE_NVOL\/EUR\/1Y\/5Y\/ATM: must be a number/],
  ])('%j is refused', (text, options, message) => {
    expect(refusalOf(() => read(text, options))).toMatch(message);
  });
});

test.each([
  [{ rates: { ...G2, eta: undefined } }, /rates.eta: is required, unless there are swaptions/],
  [{ rates: { ...G2, shift: 0.02 } }, /rates.shift: is an option of ddlmm.*ddsvlmm, not of g2/],
  [{ rates: { ...G2, model: 'g3' } }, /rates.model: "g3" is unknown/],
  [
    { rates: { ...LIBOR, shift: 0.001 }, curve: { maturities: [1], rates: [-0.005] } },
    /rates.shift: must be above 0.005/,
  ],
  [
    { rates: { ...LIBOR, gamma: 0.15, loadings: [{ first: 1, second: 0 }] } },
    /rates.gamma: does not apply when loadings/,
  ],
  [{ rates: { ...LIBOR, loadings: [{ first: 1, second: 1 }] } }, /must sum to 1/],
  [{ rates: G2, shiftProfile: [0.02] }, /shiftProfile: applies only to/],
  [{ rates: LIBOR, shiftProfile: [0.02] }, /shiftProfile: needs swaptions/],
  [{ rates: LIBOR, swaptions: [QUOTE], shiftProfile: [0.02] }, /shiftProfile: has nothing to calibrate/],
  [{ rates: G2, paths: 3 }, /paths: must be even/],
  [{ rates: G2, horizon: 1e9 }, /horizon: must be .*100/],
  [{ rates: G2, terms: [5, 1] }, /terms: must be in increasing order/],
])('the settings %j are refused', (settings, message) => {
  expect(refusalOf(() => requestOf(settings))).toMatch(message);
});
