import { pageOf } from '@tailgrid/report';
import { describe, expect, test } from 'vitest';
import { refusalOf, saved } from '../../../test/support/inputs.ts';
import { generatorOf } from './projection.ts';
import {
  BATES,
  BSDV,
  CIR_DIVIDEND,
  G2,
  GLMM,
  HESTON,
  HULL_WHITE,
  JLT,
  LMN,
  STILL_RATES,
  VASICEK,
} from './testing/economies.ts';
import { CURVE, requestOf, runScenarios } from './testing/run.ts';

const small = (settings) => runScenarios({ paths: 4, horizon: 3, rates: HULL_WHITE, ...settings });
const rowsOf = ({ presentation }, name) => [
  ...presentation
    .longTables()
    .find((table) => table.name === name)
    .rows(),
];
const remarks = ({ warnings }) => warnings.filter((warning) => !/martingale tests are|swaptions/.test(warning));
const FLAT = { volatility: 0.2 };
const USD = { name: 'usd', spot: 0.9, volatility: 0, curve: { maturities: [1], rates: [0.04] } };

test.each([
  { realRates: { ...VASICEK, sigma1: 0, sigma2: 0 }, credit: { ...JLT, sigma: 0 }, currencies: [USD] },
  { realRates: { ...GLMM, sigma1: 0, sigma2: 0 }, credit: { ...LMN, ratings: [{ ...LMN.ratings[0], sigma: 0 }] } },
])('without volatility, $realRates.model and $credit.model pass to 1e-12', async (assets) => {
  const { martingales } = await small({ horizon: 50, rates: STILL_RATES, equity: { volatility: 0 }, ...assets });
  expect(martingales.tests).toBeGreaterThanOrEqual(400);
  expect(martingales.largestGap).toBeLessThan(1e-12);
});

test('without volatility the tables hold the forwards', async () => {
  const run = await small({
    curve: { maturities: [1], rates: [0.03] },
    rates: STILL_RATES,
    equity: { spot: 50, volatility: 0, dividend: { yield: 0.02 } },
    currencies: [USD],
    realRates: { ...GLMM, sigma1: 0, sigma2: 0, curve: { maturities: [1], rates: [0.01] } },
    credit: { model: 'lmn', recovery: 0, ratings: [{ name: '=A', lambda0: 0.02, alpha: 0.02, beta: 1, sigma: 0 }] },
    terms: [2],
    output: { paths: 1, otherTerms: [7] },
  });
  const growing = (start, factor) => [0, 1, 2, 3].map((year) => expect.closeTo(start * factor ** year, 12));
  const level = (labels, value) => [0, 1, 2, 3].map((year) => [0, ...labels, year, expect.closeTo(value, 12)]);
  expect(Object.fromEntries(run.presentation.longTables().map(({ name }) => [name, rowsOf(run, name)]))).toEqual({
    deflators: [[0, ...growing(1, 1 / 1.03)]],
    'zero-rates': level([], 0.03),
    equity: [[0, ...growing(50, 1.03)]],
    'equity-price': [[0, ...growing(50, 1.03 * Math.exp(-0.02))]],
    'currency-usd': [[0, ...growing(0.9, 1.03 / 1.04)]],
    inflation: [[0, ...growing(1, 1.03 / 1.01)]],
    'real-zero-rates': level([], 0.01),
    'credit-survival': [[0, '=A', ...growing(1, Math.exp(-0.02))]],
    'credit-spreads': level(['=A'], 0.02),
  });
});

test('a dividend that follows rates moves by its slope, within its limits', async () => {
  const run = await small({
    paths: 40,
    terms: [10],
    equity: { ...FLAT, dividend: { model: 'rate-linked', yield: 0.01, slope: 2 } },
  });
  const [rates, yields] = [rowsOf(run, 'zero-rates'), rowsOf(run, 'equity-yield').flatMap(([, ...years]) => years)];
  expect(yields).toEqual(
    rates.map(([, , rate]) => expect.closeTo(Math.min(Math.max(0.01 + 2 * (rate - rates[0][2]), 0), 0.1), 14)),
  );
  expect(yields).toContain(0);
});

test.each(['philox', 'mt19937', 'pcg64'])(
  'with %s, a path depends neither on the paths before it nor on unrelated models',
  async (generator) => {
    const alone = await small({ generator, paths: 8, property: BATES });
    const among = await small({ generator, paths: 8, property: BATES, equity: FLAT, realRates: GLMM, credit: JLT });
    expect(rowsOf(among, 'property')).toEqual(rowsOf(alone, 'property'));
    const fresh = generatorOf(alone.request, alone.result.fit);
    fresh.simulate(5);
    expect([5, ...fresh.assets.series.get('property')]).toEqual(rowsOf(alone, 'property')[5]);
  },
);

describe('correlations', () => {
  test('a singular matrix is simulated', async () => {
    const run = await small({
      equity: HESTON,
      property: FLAT,
      indices: [{ name: 'twin', ...FLAT }],
      correlation: [{ first: 'twin', second: 'property', value: 1 }],
    });
    expect(rowsOf(run, 'index-twin')).toEqual(rowsOf(run, 'property'));
  });

  test('a shock beyond its safe range is repaired, with a warning of what was achieved', async () => {
    const pairs = [
      { first: 'rate1', second: 'equity', value: 0.6 },
      { first: 'equity', second: 'rate2', shock: 0.9 },
    ];
    const run = await small({ rates: G2, equity: FLAT, correlation: pairs });
    const length = Math.hypot(0.6, 0.9);
    expect(run.correlations).toMatchObject([
      { simulated: expect.closeTo(0.6 / length, 9) },
      {
        shock: 0.9,
        simulated: expect.closeTo(0.9 / length, 9),
        safeLow: expect.closeTo(-0.8, 12),
        safeHigh: expect.closeTo(0.8, 12),
      },
    ]);
    expect(remarks(run)).toEqual([expect.stringContaining('rate2 and equity moved most: from 0.900 to 0.832')]);
  });

  test('a history of levels gets a warning', async () => {
    const correlationHistory = Array.from({ length: 30 }, (_, i) => ({
      rate1: Math.sin(i * i),
      equity: 100 + i + (i % 3),
    }));
    expect(remarks(await small({ equity: FLAT, correlationHistory }))).toEqual([
      expect.stringMatching(/must hold changes.*: equity.$/),
    ]);
  });

  test('credit that moves with rates gets a warning', async () => {
    const run = await small({ credit: LMN, correlation: [{ first: 'credit', second: 'rate1', value: 0.3 }] });
    expect(remarks(run)).toEqual([expect.stringContaining('its prices assume that it is not')]);
  });
});

describe('the noise of interest rates', () => {
  const options = [1, 20].map((expiry) => ({ expiry, volatility: 0.2 }));
  const settings = (equity) => ({
    horizon: 20,
    rates: { model: 'hull-white', meanReversion: 0, sigma: 0.005 },
    equity,
    correlation: [{ first: 'rate1', second: 'equity', value: 0.3 }],
  });

  test('gets a warning where it moves a quoted option', async () => {
    // Ho and Lee's rates add rho sigma 0.2 T + (sigma T)^2 / 3 to the yearly variance: 0.04933 in all.
    expect(remarks(await small(settings({ model: 'bsdv', options })))).toEqual([
      expect.stringMatching(/20-year option .* about 22.2% on the paths, and 20.0% by the formula. netOfRates/),
    ]);
    expect(remarks(await small(settings({ ...HESTON, options })))).toContainEqual(
      expect.stringMatching(/^equity is fitted as if interest rates were certain.*formula.$/),
    );
    expect(remarks(await small(settings(FLAT)))).toEqual([]);
  });

  test('is taken out by netOfRates', async () => {
    const run = await small(settings({ ...FLAT, netOfRates: true }));
    const { rows } = run.presentation.tables().find(({ name }) => name === 'own-volatilities');
    const shares = rows.map(([, year, own]) => own ** 2 + 2 * 0.3 * 0.005 * (20.5 - year) * own);
    expect(shares.reduce((a, b) => a + b) + (0.005 ** 2 * 20 ** 3) / 3).toBeCloseTo(0.2 ** 2 * 20, 12);
    expect(remarks(run)).toEqual([]);
  });

  test('gets a warning where it alone is more than the volatility', async () => {
    expect(remarks(await small(settings({ volatility: 0.02, netOfRates: true })))).toEqual([
      expect.stringContaining('than netOfRates can take out'),
    ]);
  });
});

describe('quotes', () => {
  test('that are missing or hold an arbitrage give warnings, and a fit', async () => {
    const file = saved(
      'Expiry;Strike;Vol\n1Y;90;22%\n1Y;100;30%\n1Y;110;18%\n1Y;120;n/a\n2Y;100;15%\n5Y;100;20%\n1M;100;20%\n',
    );
    const run = await small({ equity: { model: 'bsdv', spot: 100, options: { file } } });
    expect(remarks(run)).toEqual([
      'equity uses 5 of 7 options, and leaves out 1 without a volatility, 1 outside shortestExpiry and longestExpiry.',
      'equity has options that hold an arbitrage: the variance at the money falls at 2y.',
      expect.stringContaining('1 cost more than their neighbours in strike allow, the first at 1y'),
      expect.stringContaining('equity fits poorly'),
    ]);
    expect(run.martingales.largestGap).toBeLessThan(1);
  });

  const quote = { expiry: 5, volatility: 0.2 };
  test.each([
    [{ options: [quote], dividend: { model: 'rate-linked', yield: 0.02 } }, 'as if its dividends were certain'],
    [{ options: [quote], dividend: CIR_DIVIDEND }, 'as if its dividends were certain'],
    [{ spot: 100, options: [50, 60].map((strike) => ({ ...quote, strike })) }, 'no strike near the forward at 5y'],
  ])('in %j get a warning', async (equity, warning) => {
    expect(remarks(await small({ equity }))).toContainEqual(expect.stringContaining(warning));
  });

  test("by delta are placed at Black and Scholes's strikes", async () => {
    const options = [0.25, -0.25].map((delta) => ({ expiry: 2, delta, volatility: 0.2 }));
    const { result } = await small({ equity: { ...HESTON, dividend: { yield: 0.03 }, options } });
    // The normal quantile of 0.25 exp(0.06) is -0.626605.
    const strikes = [-1, 1].map((side) => expect.closeTo(Math.exp(0.04 + side * 0.626605 * Math.sqrt(0.08)), 5));
    expect(result.fit.assets.models[0].figures.map(({ moneyness }) => moneyness)).toEqual(strikes);
  });

  test('of spreads that are missing, or that no premium can meet, give warnings', async () => {
    const file = saved('rating,maturity,spread\nA,1,n/a\nA,5,5%\nB,5,1%\n');
    const run = await small({ credit: { ...JLT, pi0: undefined, spreads: { file } } });
    expect(remarks(run)).toContain('credit leaves out 1 of its 3 spreads, which are missing.');
    expect(remarks(run)).toContainEqual(expect.stringContaining('credit fits poorly'));
    const { rows } = run.presentation.tables().find(({ name }) => name === 'rating-transitions');
    const [, , , defaulted] = rows.find(([term, from, to]) => term === 5 && from === 'A' && to === 'default');
    expect(-Math.log(1 - 0.65 * defaulted) / 5).toBeCloseTo(run.result.fit.assets.models[0].figures[0].model, 13);
  });

  test('of spreads give an intensity back', async () => {
    const values = [0.00736374642306, 0.0094246442481, 0.0108741632008];
    const spreads = [1, 5, 20].map((maturity, i) => ({ rating: 'BBB', maturity, spread: values[i] }));
    const { assetModels } = await small({ credit: { model: 'lmn', ratings: [{ name: 'BBB', sigma: 0.08 }], spreads } });
    expect(assetModels.credit.ratings).toEqual([
      {
        name: 'BBB',
        lambda0: expect.closeTo(0.01, 7),
        alpha: expect.closeTo(0.006, 6),
        beta: expect.closeTo(0.3, 5),
        sigma: 0.08,
      },
    ]);
  });
});

const history = (columns) =>
  Array.from({ length: 12 }, (_, i) => Object.fromEntries(columns.map((name, j) => [name, Math.sin(i * (j + 1))])));
const generator = (...rows) => ({ ...JLT, ratings: rows.map((row, i) => ({ name: `R${i}`, generator: row })) });

test.each([
  [{ equity: {} }, 'equity.volatility: is required, or else options to fit it to'],
  [{ equity: { ...FLAT, kappa: 1 } }, 'equity.kappa: does not apply to the model black-scholes'],
  [{ equity: { ...FLAT, volatilty: 1 } }, 'equity.volatilty: unknown key'],
  [{ equity: { ...HESTON, netOfRates: true } }, 'equity.netOfRates: does not apply to the model heston'],
  [{ equity: { model: 'bsdv' } }, 'equity.options: is required'],
  [{ equity: { ...BSDV, options: [{ expiry: 1, strike: 90, volatility: 0.2 }] } }, 'equity.spot: is required'],
  [{ equity: { ...BSDV, options: [{ expiry: 1, volatility: null }] } }, 'has no quote that can be used'],
  [
    { equity: { ...BSDV, options: [BSDV.options[0], BSDV.options[0]] } },
    'equity.options[1]: gives an option that an earlier row gave',
  ],
  [
    { equity: { ...FLAT, dividend: { yield: 0.02, slope: 1 } } },
    'equity.dividend.slope: does not apply to the model constant',
  ],
  [{ equity: { ...FLAT, dividend: { ...CIR_DIVIDEND, beta: undefined } } }, 'equity.dividend.beta: is required'],
  [{ indices: [{ name: 'equity', ...FLAT }] }, 'indices[0].name: is taken'],
  [{ indices: [{ name: 'usd', ...FLAT }], currencies: [USD] }, 'currencies[0].name: is taken'],
  [{ indices: [{ name: '../x', ...FLAT }] }, 'indices[0].name: must be up to 16 small letters'],
  [{ realRates: { ...GLMM, mu: 0 } }, 'realRates.mu: does not apply to the model glmm'],
  [{ realRates: { ...VASICEK, alpha1: 0.01 } }, 'realRates.alpha1: must be at least alpha2'],
  [{ realRates: { ...VASICEK, shocks: { vol: 0.1 } } }, 'realRates.shocks.vol: needs targets.vol'],
  [{ realRates: { ...VASICEK, targets: { vol: [0.01] } } }, 'realRates.targets.vol: has 1 values'],
  [
    { credit: { ...LMN, spreads: [{ rating: 'B', maturity: 1, spread: 0.01 }] } },
    'credit.spreads[0].rating: must be one of BBB',
  ],
  [{ credit: generator([0.9, 0.1]) }, 'credit.ratings[0].generator: must sum to 0'],
  [{ credit: generator([-1, 1, 0, 0], [0, -1, 1, 0], [1, 0, -1.1, 0.1]) }, 'has complex eigenvalues'],
  [{ credit: generator([-1, 1, 0], [0, -1, 1]) }, 'has repeated eigenvalues'],
  [
    { equity: FLAT, correlation: [{ first: 'rate2', second: 'equity', value: 0.1 }] },
    'correlation[0].first: must be one of the drivers rate1, equity',
  ],
  [{ realRates: GLMM, correlation: [{ first: 'real1', second: 'real2', value: 0.1 }] }, 'two drivers of one model'],
  [
    {
      rates: G2,
      equity: FLAT,
      correlation: ['rate1', 'rate2'].map((first) => ({ first, second: 'equity', value: 0.8 })),
    },
    'cannot hold together',
  ],
  [{ rates: G2, equity: FLAT, correlationHistory: history(['rate1', 'equity']) }, 'needs rate2 beside it'],
  [{ equity: FLAT, correlationHistory: history(['rate1', 'equity', 'credit']) }, 'credit: is none of the drivers'],
  [{ generator: 'randu' }, 'generator: must be one of'],
])('%j is refused', (settings, message) => {
  expect(refusalOf(() => requestOf({ curve: CURVE, rates: HULL_WHITE, ...settings }))).toContain(message);
});

test('the report shows every model, and the raw words are those that the battery read', async () => {
  const run = await small({
    equity: { ...HESTON, spot: 1, options: [0.9, 1.1].map((strike) => ({ expiry: 1, strike, volatility: 0.2 })) },
    realRates: { ...GLMM, targets: { vol: [0.008, 0.005, 0.003] } },
    credit: { ...JLT, spreads: [{ rating: 'A', maturity: 5, spread: 0.02 }] },
    correlationHistory: history(['rate1', 'equity']),
    generator: 'lcg',
    generatorTest: { rawWords: 3 },
  });
  const page = await pageOf({ title: '', footer: '', ...run.presentation.report() });
  for (const text of [
    'The volatility by strike',
    'Volatilities at the money',
    'Targets from history',
    'The spread by maturity',
    'Pairs of drivers',
    'FAILS birthday spacings',
  ])
    expect(page).toContain(text);
  expect(page).not.toMatch(/\bNaN\b|\bundefined\b/);
  const bytes = Buffer.concat([...run.presentation.binaryFiles['random-words.bin']()]);
  const [first, second] = [0, 4].map((at) => Math.ceil((bytes.readUInt32LE(at) / 2 ** 32) * 2147483647));
  expect([bytes.length, (first * 16807) % 2147483647]).toEqual([12, second]);
});
