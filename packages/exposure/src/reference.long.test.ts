import { normalCdf, normalDensity, normalQuantile } from '@tailgrid/numerics';
import { gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';
import { describe, expect, test, vi } from 'vitest';
import { expectClose, referenceBook } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { callMargin, lastMarginedAt, marginOf, regularCalls } from './book/margin.ts';
import { copulaWeightOf, givenDefault, lossWeights, scoresOf } from './measures/credit.ts';
import { limitStatus } from './measures/limits.ts';
import { CellMeans, MEAN } from './measures/means.ts';
import { averagesOf, effectiveEeOf } from './measures/profile.ts';
import { tailReaderFor } from './measures/quantiles.ts';
import { chanceAbove, intervalRanks, pathsForBound } from './measures/ranks.ts';
import { Tail } from './measures/tail.ts';
import { valuesOnGrid } from './pricing/exercise-grid.ts';
import { pseudoRandomShocks } from './scenarios/gaussian.ts';
import { errorsFrom, flat, pointsIn, profileIn, runSettings } from './testing/run.ts';
import { tidy } from './time.ts';

vi.mock('./scenarios/gaussian.ts', { spy: true });

const { cases, datasets } = referenceBook('exposure');
const caseOf = (id) => cases.find((one) => one.id === id);
const SIMULATED = { paths: 20_000, confidence: 0.9999, closedForms: true };

const columns = (rows) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));

function tailOf(values, level) {
  const reader = tailReaderFor({ paths: values.length, level, confidence: 0.95, interval: 'tight' });
  // Only exposures are kept, so the sample is lifted above 0.
  const tail = new Tail(reader.depth);
  tail.add(
    Float64Array.from(values, (value) => value + 100),
    values.length,
    0,
  );
  return Object.fromEntries(Object.entries(reader.read(tail.kept())).map(([key, value]) => [key, value - 100]));
}

const quantiles =
  (estimator) =>
  ({ levels }) => ({ quantiles: levels.map((level) => tailOf(datasets.sample, level)[estimator]) });

const intervals =
  (interval) =>
  ({ level, confidence, sampleSizes }) =>
    columns(
      sampleSizes.map((paths) => {
        const question = { paths, level, confidence, interval };
        const ranks = intervalRanks(question);
        const values = Float64Array.from({ length: paths }, (_, i) => i + 1);
        const { empirical } = tailReaderFor(question).read({ values, paths: values });
        return {
          ...ranks,
          rank: empirical,
          coverage: chanceAbove(question, ranks.upper) - chanceAbove(question, ranks.lower),
        };
      }),
    );

/** Checks the simulation against the case, and gives the closed forms. */
async function profileOf(settings, expected, tolerance) {
  const result = await runSettings({ ...SIMULATED, ...settings });
  const points = pointsIn(result, 'a');
  for (const [i, point] of points.entries()) {
    for (const measure of ['ee', 'ene', 'discountedEe', 'discountedEne', 'es'].filter((key) => expected[key])) {
      const { [measure]: mean, [`${measure}Error`]: error } = { ...point, ...point.tail };
      expect(Math.abs(mean - expected[measure][i]), measure).toBeLessThanOrEqual(4 * error + tolerance.abs);
    }
    if (!expected.pfe) continue;
    expect(point.tail.low).toBeLessThanOrEqual(expected.pfe[i] + tolerance.abs);
    expect(point.tail.high).toBeGreaterThanOrEqual(expected.pfe[i] - tolerance.abs);
  }
  const exact = points.map(({ closedForm }) => closedForm ?? { discountedEe: 0 });
  return { ...columns(exact), value0: profileIn(result, 'a').markToMarket, points };
}

function equityRun(
  { spot, rate, dividendYield, drift, simulationVol, impliedVol, vol, strike, maturity, times },
  trade,
) {
  const equity = { name: 'X', spot, dividendYield, drift, simulationVol, impliedVol: impliedVol ?? vol };
  const market = { curve: flat(rate), equities: [equity] };
  return JSON.parse(
    JSON.stringify({ times, market, trades: [{ id: 'a', underlying: 'X', strike, maturity, ...trade }] }),
  );
}

function ratesRun({ flatZeroRate, meanReversion, sigma, times, level: _, ...trade }, more) {
  const market = { curve: flat(flatZeroRate), hullWhite: { meanReversion, sigma } };
  return { times, market, trades: [{ id: 'a', ...trade, ...more }] };
}

const priceOf = async (settings) =>
  profileIn(await runSettings({ ...settings, paths: 2, times: [0] }), 'a').markToMarket;
const equityProfile =
  (type) =>
  (inputs, ...rest) =>
    profileOf(equityRun(inputs, { type }), ...rest);
const creditOf = (rate, lgd) => ({ lgd, pieces: [{ until: 0, rate }] });
const dot = (weights, values) => values.reduce((total, value, i) => total + weights[i] * value, 0);

/**
 * The deviation of each netting set's uncovered value, if that is centred and normal, without sampling error. The
 * study runs on two paths that move one shock by 1 and by -1: their EE plus ENE is the size of its loading.
 */
async function deviationsOf(settings, { drivers, steps }) {
  let variances = [];
  for (let shock = 0; shock < drivers * steps; shock++) {
    vi.mocked(pseudoRandomShocks).mockImplementation(() => (path, rows) => {
      expect([rows.length, rows[0].length]).toEqual([drivers, steps]);
      for (const row of rows) row.fill(0);
      rows[shock % drivers][Math.floor(shock / drivers)] = path === 0 ? 1 : -1;
    });
    const run = runSettings({ ...settings, paths: 2, perTrade: false });
    const { profiles } = await run.finally(() => vi.mocked(pseudoRandomShocks).mockReset());
    const sets = profiles.filter(({ scope }) => scope === 'nettingSet');
    variances = sets.map(({ points }, i) => (variances[i] ?? 0) + (points[1].ee + points[1].ene) ** 2);
  }
  return variances.map(Math.sqrt);
}

/** At so low a volatility a forward's value is normal, to 1e-10. */
const FAINT = 1e-5;

const CHECKS = {
  'quantile.empirical': quantiles('empirical'),
  'quantile.harrellDavis': quantiles('harrellDavis'),
  'quantile.harrellDavisShifted': quantiles('harrellDavisShifted'),
  'quantile.interval.tight': intervals('tight'),
  'quantile.interval.equalTailed': intervals('equalTailed'),
  'quantile.interval.tooFew': ({ level, confidence, sampleSize }) => ({
    upperBound: intervalRanks({ paths: sampleSize, level, confidence, interval: 'tight' }).upperBound ?? null,
    smallestSampleSize: pathsForBound(level, confidence),
  }),
  'measures.sample'({ level }) {
    const value = Float64Array.from(datasets.sample);
    const cell = new CellMeans(1);
    const [exposure, negative] = [1, -1].map((side) => value.map((x) => Math.max(side * x, 0)));
    cell.add(
      0,
      { value, exposure, negative },
      value.map(() => 1),
      value.length,
    );
    const [{ means }, { empirical, es }] = [cell.moments(value.length), tailOf(value, level)];
    return {
      ee: means[MEAN.ee],
      ene: means[MEAN.ene],
      pfe: empirical,
      es,
      meanOfPositives: means[MEAN.ee] / means[MEAN.sharePositive],
    };
  },
  'measures.profile'({ currentExposure, times, ee, alpha }) {
    const points = [{ time: 0, ee: currentExposure }, ...times.map((time, i) => ({ time, ee: ee[i] }))];
    return { ...averagesOf(points, times.at(-1), alpha), effectiveEe: effectiveEeOf(points).slice(1) };
  },
  equityForward: equityProfile('equityForward'),
  'european.call': equityProfile('europeanCall'),
  'european.put': equityProfile('europeanPut'),
  async 'americanPut.pfe'(inputs, expected, tolerance) {
    const { points } = await profileOf(equityRun(inputs, { type: 'americanPut' }), expected, tolerance);
    const { rate, dividendYield, drift, simulationVol: vol, impliedVol, spot, level, times } = inputs;
    const quantileSpot = times.map(
      (t) => spot * Math.exp((drift - (vol * vol) / 2) * t - vol * Math.sqrt(t) * normalQuantile(level)),
    );
    for (const [i, { factorValues }] of points.entries())
      expect(factorValues.at(-1) / quantileSpot[i]).toBeCloseTo(1, 1);
    const market = { logDiscount: (t) => -rate * t, carry: (from, to) => (rate - dividendYield) * (to - from) };
    const values = valuesOnGrid({ ...inputs, ...market, right: -1, volatility: impliedVol }, times);
    return { quantileSpot, pfe: values.map(({ value }, i) => value(quantileSpot[i])) };
  },
  americanPut: async (inputs) => ({
    price: await priceOf(equityRun(inputs, { type: 'americanPut' })),
    european: await priceOf(equityRun(inputs, { type: 'europeanPut' })),
  }),
  async bermudanPut(inputs, expected) {
    const trade = { type: 'bermudanPut', exercises: inputs.equallySpacedExercises };
    expect(await priceOf(equityRun(inputs, trade))).toBeCloseTo(expected.price, 3);
    return { price: await priceOf(equityRun(inputs, { ...trade, pricing: 'regression' })) };
  },
  asian: async (inputs) => ({
    price: await priceOf(
      equityRun(inputs, { type: 'asianCall', average: 'geometric', fixings: inputs.equallySpacedFixings }),
    ),
  }),
  barrier: async (inputs) => ({
    price: await priceOf(
      equityRun(inputs, { type: 'barrierCall', barrierType: 'downAndOut', barrier: inputs.barrier }),
    ),
  }),
  async basket({ spots, vols, weights, correlation, rate, strike, maturity }) {
    const equities = ['X', 'Y'].map((name, i) => ({ name, spot: spots[i], impliedVol: vols[i] }));
    const market = { curve: flat(rate), equities, correlations: [{ first: 'X', second: 'Y', value: correlation }] };
    const trade = {
      id: 'a',
      type: 'basketCall',
      underlying: 'X',
      secondUnderlying: 'Y',
      weight: weights[0],
      strike,
      maturity,
    };
    return { price: await priceOf({ market, trades: [{ ...trade, average: 'geometric' }] }) };
  },
  swap: (inputs, ...rest) => profileOf(ratesRun(inputs, { type: 'swap' }), ...rest),
  async zeroCouponSwap(inputs, ...rest) {
    const { pfe, discountedEe } = await profileOf(ratesRun(inputs, { type: 'zeroCouponSwap' }), ...rest);
    return { pfe, discountedEeAtStart: discountedEe.at(-1) };
  },
  async zeroCoupon(inputs, ...rest) {
    const profile = await profileOf(ratesRun(inputs, { type: 'zeroCoupon' }), ...rest);
    // The short rate at which the textbook's bond formula gives our PFE.
    const { flatZeroRate: f, meanReversion: a, sigma, notional, maturity, times } = inputs;
    const quantileShortRate = times.map((t, i) => {
      const [b, v] = [(1 - Math.exp(-a * (maturity - t))) / a, (sigma * sigma * (1 - Math.exp(-2 * a * t))) / (2 * a)];
      return (b * f - f * (maturity - t) - (b * b * v) / 2 - Math.log(profile.pfe[i] / notional)) / b;
    });
    return { ...profile, quantileShortRate };
  },
  crossCurrencySwap(
    { fxSpot, fxVol, domesticRate, foreignRate, times, maturity, paymentsPerYear, ...notionals },
    ...rest
  ) {
    const currencies = [{ name: 'F', spot: fxSpot, impliedVol: fxVol, curve: flat(foreignRate) }];
    const legs = {
      notional: notionals.payDomesticNotional,
      foreignNotional: notionals.receiveForeignNotional,
      foreignCurrency: 'F',
    };
    const trade = { id: 'a', type: 'crossCurrencySwap', side: 'receiveForeign', maturity, paymentsPerYear, ...legs };
    return profileOf({ times, market: { curve: flat(domesticRate), currencies }, trades: [trade] }, ...rest);
  },
  breakClause: ({ trade, mandatoryBreak }, ...rest) =>
    profileOf(
      ratesRun(caseOf(trade).inputs, { type: 'swap', breakTime: mandatoryBreak, breakType: 'mandatory' }),
      ...rest,
    ),
  async 'netting.scenarios'({ tradeValuesByScenario: rows, nettingSet }) {
    const exposureIn = async (scenario, sets) => {
      const trades = rows.map((values, i) => {
        const [side, notional] = [values[scenario] > 0 ? 'buy' : 'sell', Math.abs(values[scenario])];
        return { id: `t${i}`, type: 'zeroCoupon', maturity: 1, side, notional, nettingSet: sets[i] ?? null };
      });
      return (await runSettings({ paths: 2, times: [0], market: { curve: flat(0) }, trades })).profiles[0]
        .currentExposure;
    };
    const all = (sets) => Promise.all(rows[0].map((_, scenario) => exposureIn(scenario, sets)));
    return { exposure: await all(nettingSet), grossExposure: await all([]) };
  },
  async 'netting.normal'({ trades: count, sd, correlation }, expected) {
    const names = Array.from({ length: count }, (_, i) => `X${i}`);
    const correlations = names.flatMap((first, i) =>
      names.slice(0, i).map((second) => ({ first, second, value: correlation })),
    );
    const market = {
      curve: flat(0),
      equities: names.map((name) => ({ name, spot: 1, impliedVol: FAINT })),
      correlations,
    };
    const exact = {};
    for (const [name, nettingSet] of [
      ['nettedEe', 'A'],
      ['grossEe', null],
    ]) {
      const trades = names.map((id) => ({
        id,
        type: 'equityForward',
        underlying: id,
        strike: 1,
        quantity: sd / FAINT,
        maturity: 2,
        nettingSet,
      }));
      const [point] = pointsIn(
        await runSettings({ paths: 50_000, times: [1], market, trades }),
        'counterparty',
        'group',
      );
      expect(errorsFrom(expected[name], point, 'ee')).toBeLessThan(4);
      const deviations = await deviationsOf({ times: [1], market, trades }, { drivers: count, steps: 1 });
      exact[name] = deviations.reduce((total, deviation) => total + deviation * normalDensity(0), 0);
    }
    return exact;
  },
  'collateral.path'({ dailyValues: _, bankThreshold, ...terms }) {
    const margin = marginOf({
      id: 'A',
      ...terms,
      ...(bankThreshold === null ? { collateral: 'counterparty' } : { bankThreshold }),
    });
    const times = datasets.valuePath.map((_, day) => tidy(day / 252));
    const [calls, held] = [regularCalls(margin, times), Float64Array.of(margin.openingBalance)];
    const balance = datasets.valuePath.map((value, day) => {
      if (calls.includes(times[day])) callMargin(margin, Float64Array.of(value), held, 1);
      return held[0];
    });
    const arrived = (time) => balance[times.indexOf(lastMarginedAt(margin, time))] ?? margin.openingBalance;
    return {
      balance,
      exposure: times.map((time, day) =>
        Math.max(datasets.valuePath[day] - arrived(time) - margin.independentAmount, 0),
      ),
    };
  },
  async 'collateral.brownian'({ annualSdOfValue, closeOutDays, level }, expected) {
    const equity = { spot: 1, strike: 1, vol: FAINT, rate: 0, maturity: 2, times: [1] };
    const settings = {
      ...equityRun(equity, { type: 'equityForward', nettingSet: 'A', quantity: annualSdOfValue / FAINT }),
      nettingSets: [{ id: 'A', closeOutDays }],
    };
    const [point] = pointsIn(await runSettings({ ...SIMULATED, ...settings, paths: 100_000 }), 'A', 'nettingSet');
    expect(errorsFrom(expected.ee, point, 'ee')).toBeLessThan(4);
    expect(point.tail.low < expected.pfe && expected.pfe < point.tail.high).toBe(true);
    const [deviation] = await deviationsOf(settings, { drivers: 1, steps: 2 });
    return { ee: deviation * normalDensity(0), pfe: deviation * normalQuantile(level) };
  },
  limits: ({ limit, exposureWithoutNewTrades: before, exposureWithNewTrades: after }) => ({
    status: before.map((exposure, i) => limitStatus(limit, exposure, after[i])),
  }),
  async 'cva.swap'({ trade, times, counterpartyHazard, counterpartyLgd, bankHazard, bankLgd }, expected) {
    const counterparties = [{ id: 'c', hazardRate: counterpartyHazard, lgd: counterpartyLgd }];
    const bank = { hazardRate: bankHazard, lgd: bankLgd };
    const result = await runSettings({
      ...SIMULATED,
      ...ratesRun(caseOf(trade).inputs, { type: 'swap' }),
      counterparties,
      bank,
    });
    const [simulated] = result.adjustments;
    for (const [name, value] of Object.entries(expected))
      expect(Math.abs(simulated[name] - value), name).toBeLessThan(4 * simulated[`${name.slice(0, 3)}Error`]);
    const { discountedEe, discountedEne } = columns(pointsIn(result, 'a').map(({ closedForm }) => closedForm));
    const [theirs, ours] = [creditOf(counterpartyHazard, counterpartyLgd), creditOf(bankHazard, bankLgd)];
    return {
      cva: dot(lossWeights(times, theirs), discountedEe),
      dva: dot(lossWeights(times, ours), discountedEne),
      cvaFirstToDefault: dot(lossWeights(times, theirs, ours), discountedEe),
      dvaFirstToDefault: dot(lossWeights(times, ours, theirs), discountedEne),
    };
  },
  async 'cva.call'({ trade, counterpartyHazard: hazardRate, counterpartyLgd: lgd }, expected) {
    const settings = { ...equityRun(caseOf(trade).inputs, { type: 'europeanCall' }), times: [1, 2] };
    const result = await runSettings({ ...SIMULATED, ...settings, counterparties: [{ id: 'c', hazardRate, lgd }] });
    expect(errorsFrom(expected.cva, result.adjustments[0], 'cva')).toBeLessThan(4);
    const exact = profileIn(result, 'a')
      .points.slice(0, 2)
      .map(({ closedForm }) => closedForm.discountedEe);
    return { cva: dot(lossWeights([1, 2], creditOf(hazardRate, lgd)), exact) };
  },
  'wrongWay.normal'({ valueSd, time, counterpartyHazard, rho }, expected) {
    // Ranks stop at 4.3 deviations, so a sample, however even, has only three digits. The weights have all of them.
    const scores = scoresOf(50_000);
    const value = scores.map((score) => valueSd * score);
    const paths = { value, exposure: value.map((x) => Math.max(x, 0)), deflator: value.map(() => 1) };
    const defaultChance = -Math.expm1(-counterpartyHazard * time);
    for (const [i, correlation] of rho.entries()) {
      const { eeGivenDefault, pfeGivenDefault } = givenDefault(paths, scores, {
        correlation,
        defaultChance,
        level: 0.99,
      });
      expect(eeGivenDefault / expected.eeGivenDefault[i]).toBeCloseTo(1, 3);
      const score =
        (pfeGivenDefault / valueSd + correlation * normalQuantile(defaultChance)) / Math.sqrt(1 - correlation ** 2);
      expect(normalCdf(score)).toBeCloseTo(0.99, 3);
    }
    const eeGivenDefault = rho.map((correlation) => {
      const weightOf = copulaWeightOf(correlation, defaultChance);
      const density = (score) => weightOf(score) * normalDensity(score);
      const owed = integrate(gaussLegendre(64, 0, 10), (score) => valueSd * score * density(score));
      return owed / integrate(gaussLegendre(96, -10, 10), density);
    });
    return { eeGivenDefault };
  },
};

const ours = cases.filter(({ id, section }) => /^E([1-8]|12)$/.test(section) || id.startsWith('basket'));

describe.skipIf(withoutShared)('the reference cases', () => {
  test('are there', () => expect(ours.length).toBeGreaterThan(30));

  test.for(ours)('$id', async ({ id, inputs, expected, tolerance }) => {
    const [, check] = Object.entries(CHECKS).find(([name]) => `${id}.`.startsWith(`${name}.`));
    expectClose(await check(inputs, expected, tolerance), expected, tolerance);
  });
});
