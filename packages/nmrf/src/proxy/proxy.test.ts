import { mean } from '@tailgrid/numerics';
import { describe, expect, test } from 'vitest';
import { withoutShared } from '../../../../test/support/shared.ts';
import { caseStudyFactors, DENSITIES, STRESS_YEAR } from '../case-study.ts';
import { periodOfDays, range, runRequest, runSettings, seriesOf } from '../testing/run.ts';
import { realSurfaces, SMALL_GRIDS } from '../testing/surfaces.ts';
import { filledAt } from './design.ts';

const DAYS = range(300);
const first = (day) => 50 + 5 * Math.sin(day / 9);
const second = (day) => 40 + 3 * Math.cos(day / 5);
const exact = (day) => 2 * first(day) - second(day);
const noisy = (day) => exact(day) + Math.sin(day * day);
const series = (days, at) => seriesOf({ days, values: days.map(at) });
const everyFifth = DAYS.filter((day) => day % 5 === 0);

function desk(target, proxies = {}, rest = { stressPeriod: periodOfDays(0, 259) }) {
  const factors = [
    { id: 'y', status: 'nonModellable', observations: series(everyFifth, noisy), delta: 2, ...target },
    { id: 'a', observations: series(DAYS, first), curve: 'c', maturity: 1 },
    { id: 'b', observations: series(DAYS, second), curve: 'c', maturity: 2 },
    { id: 'far', observations: series(DAYS, Math.sin), curve: 'c', maturity: 0 },
    { id: 'guess', observations: series(DAYS, Math.cos), extrapolated: true },
  ];
  return runRequest({
    factors: factors.map((one) => ({ ...one, liquidityHorizon: 60 })),
    proxies: { ...SMALL_GRIDS, ...proxies },
    ...rest,
  });
}
const proxyOf = async (...settings) => (await desk(...settings)).whatIf.proxies[0];
const tuningOf = ({ models, model }) => [
  model,
  models.map(({ parameters, crossValidatedMse }) => [parameters, crossValidatedMse]),
];

describe('no held-out value leaks into a fit', () => {
  const withShift = (days, rest) =>
    proxyOf({ observations: series(everyFifth, (day) => noisy(day) + (days.includes(day) ? 40 : 0)) }, {}, rest);

  test.each([
    ['given', undefined],
    ['searched for', {}],
  ])('the test days change the test errors and no tuning, when the stress period is %s', async (_, rest) => {
    const [plain, testShifted, trainingShifted] = await Promise.all(
      [[], everyFifth.slice(48), [235]].map((days) => withShift(days, rest)),
    );
    expect(plain.testDays).toBe(12);
    expect(tuningOf(testShifted)).toEqual(tuningOf(plain));
    expect(tuningOf(trainingShifted)).not.toEqual(tuningOf(plain));
    // Had the tested models seen the shifted days, they would follow them.
    for (const { outOfSample } of testShifted.models) expect(outOfSample.mae).toBeGreaterThan(37);
  });

  test('a day that is left out does not reach the model that predicts it', async () => {
    const days = range(10, (i) => 30 * i);
    const { models, testDays } = await proxyOf({
      riskWeight: 1,
      observations: series(days, (day) => (day === 120 ? 100 : 0)),
    });
    expect(testDays).toBe(0);
    for (const { crossValidatedMse, outOfSample } of models) {
      expect(crossValidatedMse).toBeGreaterThan(1000 - 1e-9);
      expect(outOfSample.mse).toBeCloseTo(crossValidatedMse, 6);
    }
  });

  test('the true values change their scores, and nothing else', async () => {
    const [right, wrong] = await Promise.all([noisy, Math.sin].map((at) => desk({ trueValues: series(DAYS, at) })));
    const blind = (result) =>
      JSON.stringify(result, (key, value) => (/^(againstTruth|trueValue|trueCharge)$/.test(key) ? undefined : value));
    expect(blind(wrong)).toBe(blind(right));
    const [low, high] = [right, wrong].map(({ whatIf }) => whatIf.proxies[0].models[0].againstTruth.mse);
    expect([low < 1, high > 1000]).toEqual([true, true]);
  });
});

test('a perfect proxy has next to no reserve, and the charge of the true values', async () => {
  const { model, capital, trueCharge, models } = await proxyOf({
    observations: series(everyFifth, exact),
    trueValues: series(DAYS, exact),
  });
  expect(model).toBe('lasso');
  expect(models[0].coefficients.slice(0, 2).map(({ feature }) => feature)).toEqual(['a', 'b']);
  // The least penalty tried still shrinks by a part in 10,000.
  expect(capital.reserve / capital.proxyCharge).toBeLessThan(1e-3);
  expect(capital.proxyCharge / trueCharge).toBeCloseTo(1, 3);
});

test('the reserve is the position times the eleventh of twelve test errors', async () => {
  const errorOn = (day) => Math.max(0, day - 235) / (day % 2 ? 5 : -5);
  const observations = series(everyFifth, (day) => exact(day) + errorOn(day));
  const { capital } = await proxyOf({ observations, delta: -2 }, { models: ['lasso'] });
  expect(capital.reserve).toBeCloseTo(2 * 11, 2);
});

test('a complete series comes back unchanged, and its direct charge is the proxy charge times the uncertainty factor', async () => {
  const { points, capital, volatilityRatio } = await proxyOf(
    { observations: series(DAYS, noisy), method: 'direct' },
    { models: ['lasso'] },
  );
  expect(points.map(({ value, origin }) => [value, origin])).toEqual(DAYS.map((day) => [noisy(day), 'observed']));
  expect(capital.ss / capital.proxyCharge).toBeCloseTo(0.95 + 1 / Math.sqrt(257.5), 12);
  expect(volatilityRatio).toBe(1);
});

test('proxies leave the regulatory capital as it is, and one that costs more is flagged', async () => {
  const target = {
    observations: series(
      range(8, (i) => 40 * i),
      noisy,
    ),
    riskWeight: 0.01,
  };
  const { capital, whatIf, warnings } = await desk(target);
  expect(capital.total).toBeCloseTo(2 * 1.15 * 0.01, 12);
  expect(whatIf.portfolio.helps).toBe(false);
  expect(whatIf.keepingFallbacks).toMatchObject({ total: capital.total, saving: 0 });
  expect(warnings.join()).toContain('The proxy does not help');
});

test('two observations give no proxy, and a warning', async () => {
  const { whatIf, warnings } = await desk({ observations: series([3, 80], noisy), riskWeight: 20 });
  expect([whatIf, warnings]).toEqual([undefined, [expect.stringContaining('fewer than 3 observations')]]);
});

test.each([
  [['a'], 'y needs 2 modellable sources, and has 1'],
  [['a', 'y'], 'y is not modellable'],
  [['a', 'guess'], 'guess is itself extrapolated'],
  [['b', 'far'], 'y must have the closest modellable points of its curve among its sources: b, a'],
  [['a', 'nothing'], 'nothing is not a factor'],
])('the sources %j are refused', async (sources, message) => {
  await expect(desk({ curve: 'c', maturity: 3 }, { sources })).rejects.toThrow(message);
});

test('carrying forward uses no later value', () => {
  const history = { days: [2, 5], values: [10, 16] };
  expect(range(7, (day) => filledAt(history, day, 'carryForward'))).toEqual([
    undefined,
    undefined,
    10,
    10,
    10,
    16,
    undefined,
  ]);
});

describe('the case study', () => {
  test('has 45 features, the stated densities, and a stress year of larger moves', async () => {
    const { whatIf, capital, factors } = await runSettings({ caseStudy: {}, proxies: { models: ['lasso'] } });
    expect(whatIf.proxies.map(({ features, observedDays, target }) => [features, observedDays, target])).toEqual(
      DENSITIES.realistic.map((days) => [45, days, 'price']),
    );
    expect(capital.stressPeriods[0]).toMatchObject(STRESS_YEAR);
    expect(capital.charges.at(-1).method).toBe('fallback');
    expect(factors.filter(({ modellable }) => modellable)).toHaveLength(44);

    const [
      {
        observations: { values },
      },
    ] = caseStudyFactors(1, 'low');
    const moves = (from, to) => mean(values.slice(from, to).map((value, i) => Math.abs(value - values[from + i - 1])));
    expect(moves(70, 310) / moves(330, 516)).toBeGreaterThan(1.4);
  });

  test('reserves the quantile of the errors in price, since each position is 100', async () => {
    const { whatIf } = await runSettings({ caseStudy: { density: 'moderate' }, proxies: { models: ['lasso'] } });
    for (const {
      capital,
      models: [{ outOfSample }],
    } of whatIf.proxies) {
      // Of 24 errors, the 22nd lies between half their mean and, by Markov's inequality, 8 times it.
      expect(capital.reserve / outOfSample.mae).toBeGreaterThan(0.5);
      expect(capital.reserve / outOfSample.mae).toBeLessThan(8);
    }
  });

  test.skipIf(withoutShared).each(Object.keys(DENSITIES))(
    'scores every model on the real surfaces, at the density %s',
    async (density) => {
      const request = realSurfaces(density);
      const { whatIf } = await runRequest({ ...request, proxies: SMALL_GRIDS });
      expect(whatIf.proxies).toHaveLength(4);
      for (const [i, { models, model, points, observedDays }] of whatIf.proxies.entries()) {
        const { trueValues, observations } = request.factors[12 + i];
        const hidden = points.flatMap(({ origin, value }, day) =>
          origin === 'proxy' ? [[value, trueValues.values[day]]] : [],
        );
        const { mse } = models.find((one) => one.model === model).againstTruth;
        expect(hidden).toHaveLength(251 - observedDays);
        expect(mse).toBeCloseTo(mean(hidden.map(([value, truth]) => (value - truth) ** 2)), 9);
        expect(models.map(({ againstTruth }) => againstTruth.mse > 0)).toEqual([true, true, true, true]);
        const ofTheMean = mean(hidden.map(([, truth]) => (mean(observations.values) - truth) ** 2));
        if (observedDays >= 12) expect(mse).toBeLessThan(ofTheMean);
      }
    },
  );
});
