import { asrfOf, conditionalPd } from '@tailgrid/credit/loss';
import { factorsAt, forecastOf, loadingsAt } from '@tailgrid/market/curve-model';
import { mean, normalCdf, normalQuantile, sum } from '@tailgrid/numerics';
import { gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';
import { expect, test } from 'vitest';
import { testCases } from '../../../../test/support/reference.ts';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { madeUpCurves } from '../testing/histories.ts';
import { pointsIn, profileIn, runSettings } from '../testing/run.ts';

const CONFIDENCE = 0.9999;
const X = { name: 'X', spot: 100, dividendYield: 0.01, simulationVol: 0.4 };
const market = { curve: { flatZeroRate: 0.05 }, equities: [X] };
const forward = { id: 'a', type: 'equityForward', underlying: 'X', strike: 100, maturity: 2 };

function expectInside({ tail }, expected) {
  expect(tail.high - tail.low).toBeLessThan(0.2 * expected);
  expect(tail.low).toBeLessThan(expected);
  expect(tail.high).toBeGreaterThan(expected);
}

function expectNear(value, error, expected) {
  expect(error).toBeLessThan(0.03 * expected);
  expect(Math.abs(value - expected)).toBeLessThan(4 * error);
}

test('under jumps, a forward’s PFE is at Merton’s quantile, and its EE is his call', async () => {
  const model = { name: 'jumps', intensity: 0.5, meanLogJump: -0.1, sdLogJump: 0.15 };
  const result = await runSettings({
    paths: 40_000,
    confidence: CONFIDENCE,
    times: [0.4, 1],
    market: { ...market, equities: [{ ...X, simulationVol: 0.2 }] },
    trades: [{ ...forward, maturity: 1 + 1e-8 }],
    models: { shocks: [{ driver: 'X', model, stepsPerYear: 12 }], compare: false },
  });
  const point = pointsIn(result, 'a')[1];
  // Both from QuantLib and SciPy.
  expectInside(point, 70.412897);
  expectNear(point.discountedEe, point.discountedEeError, 11.027705);
});

test('under the curve model, a bond’s PFE is at the band of its rate', async () => {
  const result = await runSettings({
    paths: 20_000,
    confidence: CONFIDENCE,
    times: [0.2, 0.5, 1],
    market: { curve: { flatZeroRate: 0.04 } },
    trades: [{ id: 'a', type: 'zeroCoupon', notional: 1, maturity: 6 }],
    models: {
      curves: [{ history: madeUpCurves(), quotes: 'zero', model: { factors: 2, stepsPerYear: 52, shift: 0.01 } }],
    },
  });
  const [model] = result.models.fit.curves;
  const [start, loadings] = [factorsAt(model, [0.04, 0.04, 0.04]), loadingsAt(model, 5)];
  const { meanFrom, sd } = forecastOf(model, loadings, 1);
  const lowRate =
    0.05 * Math.exp(meanFrom(start) - forecastOf(model, loadings, 0).meanFrom(start) - normalQuantile(0.99) * sd) -
    0.01;
  const point = pointsIn(result, 'a')[2];
  expectInside(point, Math.exp(-5 * lowRate));
  expect(point.tail.high - point.tail.low).toBeLessThan(0.003);
});

test('at 2^14 paths, Sobol’s error on a forward’s EE is far below plain Monte Carlo’s, and is stated fairly', async () => {
  const errorsOf = async (sampling) => {
    const points = [];
    for (let seed = 0; seed < 8; seed++) {
      const settings = {
        seed,
        paths: 2 ** 14,
        times: [0.25, 0.5, 0.75, 1, 1.5],
        market,
        trades: [forward],
        models: { sampling },
      };
      points.push(pointsIn(await runSettings(settings), 'a')[3]);
    }
    const rms = (of) => Math.sqrt(mean(points.map((point) => of(point) ** 2)));
    // Black's formula.
    return { actual: rms(({ ee }) => ee - 19.9768), stated: rms(({ eeError }) => eeError) };
  };
  const [sobol, plain] = [await errorsOf('sobol'), await errorsOf('pseudoRandom')];
  expect(sobol.actual).toBeLessThan(plain.actual / 2);
  expect(sobol.actual).toBeLessThan(2 * sobol.stated);
});

const basket = {
  id: 'a',
  type: 'basketCall',
  underlying: 'A',
  secondUnderlying: 'B',
  average: 'geometric',
  strike: 100,
  maturity: 1,
};
const basketRun = (start, movement, paths) =>
  runSettings({
    paths,
    times: [0.3, 1 - 1e-8],
    market: {
      curve: { flatZeroRate: 0.05 },
      equities: [
        { name: 'A', spot: 100, simulationVol: 0.3 },
        { name: 'B', spot: 100, simulationVol: 0.4 },
      ],
      correlations: [{ first: 'A', second: 'B', value: start }],
    },
    trades: [basket],
    models: { correlations: [{ first: 'A', second: 'B', ...movement }] },
  });

testCases('exposure', 'basket.geometricCall', async ({ correlation }) => ({
  price: profileIn(await basketRun(correlation, { longRunMean: correlation, meanReversion: 2, vol: 0 }, 2), 'a')
    .markToMarket,
}));

test('a basket whose correlation climbs is priced at its average, and pays that on average', async () => {
  const result = await basketRun(-0.8, { longRunMean: 0.8, meanReversion: 3, vol: 0.3 }, 30_000);
  const variance = 0.0625 + 0.06 * (0.8 - (1.6 * (1 - Math.exp(-3))) / 3);
  const logForward = 0.05 - 0.0625 + variance / 2;
  const d = logForward / Math.sqrt(variance) + Math.sqrt(variance) / 2;
  const price = 100 * Math.exp(-0.05) * (Math.exp(logForward) * normalCdf(d) - normalCdf(d - Math.sqrt(variance)));
  expect(profileIn(result, 'a').markToMarket).toBeCloseTo(price, 8);
  for (const { discountedEe, discountedEeError } of pointsIn(result, 'a'))
    expectNear(discountedEe, discountedEeError, price);
  expect(result.models.gaussian.at(-1).ee[0]).toBeLessThan(price / 2);
});

test('a tranche’s value is a martingale that ends at its loss, and tranches of one pool move together', async () => {
  const slice = (id, attachment, detachment, side) => ({
    id,
    type: 'tranche',
    underlying: 'P',
    attachment,
    detachment,
    side,
    notional: detachment - attachment,
    maturity: 2,
    nettingSet: 'S',
  });
  const result = await runSettings({
    paths: 20_000,
    confidence: CONFIDENCE,
    times: [1, 2 - 1e-8],
    market: { curve: { flatZeroRate: 0 } },
    trades: [
      slice('low', 0, 0.03, 'sell'),
      slice('high', 0.03, 1, 'sell'),
      slice('all', 0, 1, 'buy'),
      { ...slice('mid', 0.03, 0.07, 'buy'), nettingSet: 'T' },
    ],
    models: { pools: [{ name: 'P', hazardRate: -Math.log(0.95) / 2, correlation: 0.3 }] },
  });
  for (const { ee, eeError } of pointsIn(result, 'mid')) expectNear(ee, eeError, 0.04 * 0.195846528);
  expectInside(pointsIn(result, 'all')[1], 0.6 * conditionalPd({ pd: 0.05, correlation: 0.3 }, -normalQuantile(0.99)));
  expect(profileIn(result, 'S', 'nettingSet').peakEs).toBeLessThan(1e-9);
});

testCases(
  'exposure',
  'capital.economic',
  async ({ obligors: count, eadEach, pdToHorizon: pd, lgd, assetCorrelation: correlation, confidence }) => {
    const ids = Array.from({ length: count }, (_, i) => `n${i}`);
    const { capital } = await runSettings({
      paths: 2,
      alpha: 1,
      times: [1, 2],
      market: { curve: { flatZeroRate: 0 } },
      trades: ids.map((id) => ({ id, counterparty: id, type: 'zeroCoupon', notional: eadEach, maturity: 2 })),
      capital: {
        horizon: 1,
        confidence,
        scenarios: 200_000,
        obligors: ids.map((id) => ({ id, pd, lgd, correlation })),
      },
    });
    const defaults = Math.round(capital.lossQuantile / (eadEach * lgd));
    const binomialCdf = (most, p) => {
      const masses = [(1 - p) ** count];
      for (let k = 0; k < most; k++) masses.push((masses[k] * (count - k) * p) / ((k + 1) * (1 - p)));
      return sum(masses);
    };
    const cdf = (most) =>
      integrate(
        gaussLegendre(160, -7, 7),
        (z) =>
          (binomialCdf(most, conditionalPd({ pd, correlation }, z)) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
      );
    const pool = asrfOf([{ count, ead: eadEach, lgd, pd, correlation, sector: 0 }], confidence);
    return {
      defaultsAtQuantile: defaults,
      cdfBelowAndAt: [cdf(defaults - 1), cdf(defaults)],
      expectedLoss: capital.expectedLossToHorizon,
      economicCapital: capital.total.economicCapital,
      economicCapitalLargePool: pool.var - pool.expectedLoss,
    };
  },
);

test.skipIf(withoutShared)(
  'a swap runs on the ECB’s curves from a negative rate, with a fitted model on its first factor',
  async () => {
    for (const name of ['garch', 'regimes']) {
      const result = await runSettings({
        paths: 500,
        times: [0.1, 0.5],
        market: { currency: 'EUR', curve: { flatZeroRate: -0.002 } },
        trades: [
          { id: 'a', type: 'swap', side: 'payFixed', notional: 1e6, fixedRate: 0, maturity: 10, paymentsPerYear: 1 },
        ],
        models: {
          curves: [{ history: { folder: shared('data/history/ecb-aaa') }, model: { shift: 0.02 } }],
          shocks: [{ driver: 'EUR.factor1', model: { name } }],
        },
      });
      const ratio = pointsIn(result, 'a')[1].pfe / result.models.gaussian.at(-1).pfe[2];
      expect(ratio, name).not.toBe(1);
      expect(Math.abs(Math.log(ratio)), name).toBeLessThan(Math.log(3));
    }
  },
);

test('margin calls crowd where the value moves, and the profile follows them', async () => {
  const days = 60;
  const settings = {
    market,
    times: Array.from({ length: days }, (_, day) => (day + 1) / 252),
    nettingSets: [{ id: 'S', closeOutDays: 1 }],
    trades: [
      { ...forward, quantity: 5, maturity: 20.5 / 252 },
      { ...forward, id: 'b' },
    ].map((trade) => ({ ...trade, nettingSet: 'S' })),
    models: { marginSchedules: [{ nettingSet: 'S', calls: 4, days }] },
    paths: 2048,
    perTrade: false,
  };
  const result = await runSettings(settings);
  const [{ callDays, best, even, withoutCalls }] = result.models.fit.marginSchedules;
  expect(callDays.filter((day) => day <= 21).length).toBeGreaterThanOrEqual(3);
  expect([best, even, withoutCalls]).toEqual([best, even, withoutCalls].toSorted((a, b) => a - b));
  const simulated = sum(pointsIn(result, 'S', 'nettingSet').map(({ ee }) => ee)) / days;
  expect(Math.abs(simulated / best - 1)).toBeLessThan(0.08);
});

test('the default grid sees every day of a schedule, and given times that miss its peaks get a warning', async () => {
  const settings = {
    market,
    nettingSets: [{ id: 'S', collateral: 'both' }],
    trades: [{ ...forward, strike: 101, maturity: 42.5 / 252, nettingSet: 'S' }],
    models: { marginSchedules: [{ nettingSet: 'S', calls: 2 }] },
    paths: 2048,
    perTrade: false,
  };
  const [usual, monthly] = [
    await runSettings({ ...settings, times: [] }),
    await runSettings({ ...settings, times: [1 / 12, 2 / 12] }),
  ];
  const { epe } = profileIn(usual, 'S', 'nettingSet');
  expect(Math.abs(epe / usual.models.fit.marginSchedules[0].best - 1)).toBeLessThan(0.08);
  expect([usual, monthly].map(({ warnings }) => /scheduled call/.test(warnings.join()))).toEqual([false, true]);
});
