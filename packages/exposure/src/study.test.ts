import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { fillNormalsInBulk } from '@tailgrid/kernel';
import { Calendar, dateOf, dateText, scheduleOf, targetHolidays, yearFraction } from '@tailgrid/market/dates';
import { fillNormals } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Book } from './book/book.ts';
import { survivalTo } from './book/credit.ts';
import { cashFlowsOf } from './book/statements.ts';
import { Tail } from './measures/tail.ts';
import { collapsed } from './pricing/series.ts';
import { priceIn } from './pricing/term.ts';
import { presentExposure } from './report/index.ts';
import { BARE_PASS } from './rounds/fits.ts';
import { measureCells, measureHoldings } from './rounds/profiles.ts';
import { setupOf } from './rounds/workspace.ts';
import { cellForm } from './scenarios/form.ts';
import { exposure } from './study.ts';
import { flat, pointsIn, profileIn, readSettings, requestOf, runSettings } from './testing/run.ts';

const X = { name: 'X', spot: 100, dividendYield: 0.01, impliedVol: 0.3 };
const hullWhite = { meanReversion: 0.05, sigma: 0.01 };
const market = { curve: flat(0.03), equities: [X] };
const sloped = { maturities: [1, 5, 10], rates: [0.01, 0.025, 0.04] };
const option = (type, more) => ({ id: 'a', type, underlying: 'X', strike: 100, maturity: 2, ...more });
const swap = (more) => ({
  id: 's',
  type: 'swap',
  side: 'payFixed',
  notional: 1e6,
  fixedRate: 0.03,
  maturity: 5,
  paymentsPerYear: 2,
  ...more,
});
const run = (settings, options) => runSettings({ paths: 500, times: [0.5, 1], market, ...settings }, options);
const priceOf = (result, id = 'a') => profileIn(result, id).markToMarket;
const seeded = { seed: 1, numRuns: 50 };

describe('foundations', () => {
  test('normals in bulk are those of Philox', () => {
    const stream = { seed: 2 ** 40 + 5, purpose: 3, owner: 7 };
    const [bulk, single] = [new Float64Array(500_003), new Float64Array(500_003)];
    fillNormalsInBulk(stream, 11, bulk);
    fillNormals(stream, 11, single.length, single);
    expect(bulk.reduce((most, normal, i) => Math.max(most, Math.abs(normal - single[i])), 0)).toBeLessThan(1e-7);
  });

  test('a tail keeps the largest values, and the earliest of equals', () => {
    const property = fc.property(
      fc.array(fc.nat(30), { size: 'large' }),
      fc.integer({ min: 1, max: 20 }),
      (values, depth) => {
        const tail = new Tail(depth);
        tail.add(Float64Array.from(values), values.length, 0);
        const largest = [...values.keys()]
          .filter((i) => values[i] > 0)
          .sort((a, b) => values[b] - values[a])
          .slice(0, depth);
        expect([...tail.kept().paths]).toEqual(largest.sort((a, b) => a - b));
      },
    );
    fc.assert(property, seeded);
  });

  test('a series is the sum of its flows, to rounding', () => {
    const flow = fc.tuple(fc.integer({ min: -1000, max: 1000 }), fc.integer({ min: 0, max: 200 }));
    const property = fc.property(
      fc.array(flow, { minLength: 5 }),
      fc.integer({ min: -60, max: 60 }),
      (flows, tenths) => {
        const terms = flows.map(([amount, duration]) => ({ amount, logPrice: cellForm(0, -duration / 10, -0.1) }));
        const [x, { series }] = [tenths / 400, collapsed(terms, () => ({ mean: 0, deviation: 0.025 }))];
        expect(series[0].coefficients.reduce((sum, coefficient) => sum * x + coefficient)).toBeCloseTo(
          priceIn([x], terms),
          9,
        );
      },
    );
    fc.assert(property, seeded);
  });

  test('schedules roll past Easter, and keep to the end of the month', () => {
    const rule = { start: dateOf('2023-09-30'), end: dateOf('2024-11-15'), months: 3, stub: 'last', endOfMonth: true };
    const dates = scheduleOf({ ...rule, calendar: new Calendar(targetHolidays()), roll: 'modifiedFollowing' });
    expect(dates.map(dateText)).toEqual([
      '2023-09-29',
      '2023-12-29',
      '2024-03-28',
      '2024-06-28',
      '2024-09-30',
      '2024-11-15',
    ]);
  });

  test.each([
    ['30/360', '2024-02-29', '2024-08-31', 182 / 360],
    ['30E/360', '2024-02-29', '2024-08-31', 181 / 360],
    ['30/360', '2024-01-31', '2024-07-31', 0.5],
    ['act/act', '2003-11-01', '2004-05-01', 61 / 365 + 121 / 366],
  ])('%s from %s to %s', (dayCount, from, to, years) => {
    expect(yearFraction(dayCount, dateOf(from), dateOf(to))).toBeCloseTo(years, 12);
  });
});

describe('a run', () => {
  const mixed = {
    seed: 0,
    market: { ...market, hullWhite },
    trades: [swap({ nettingSet: 'A' }), option('europeanPut', { nettingSet: 'A', quantity: 500 })],
  };

  test('gives the same bits on each back end, and with seed 0', async () => {
    expect(await run(mixed, { backend: 'js' })).toEqual(await run(mixed));
  });

  test('has the PFE of all its paths sorted together, even if batches first return too little', async () => {
    const request = await requestOf({ ...mixed, paths: 6000, level: 0.8, times: [1] });
    const made = new Map();
    const workspace = {
      request,
      backend: 'wasm',
      once: (build) => made.get(build) ?? made.set(build, build(workspace)).get(build),
    };
    const all = { pass: BARE_PASS, paths: { first: 0, end: 6000 }, cells: { first: 1, end: 2 }, depth: 6000 };
    const [{ values, paths }] = measureCells(all, workspace).tails;
    const [pfe, ...beyond] = values.toSorted().slice(-1201);
    let rounds = 0;
    const executor = {
      async run(task, { batches, initial, batchAt }) {
        rounds++;
        const restored = (total) => task.total.decode(task.total.encode(total));
        return Array.from({ length: batches }).reduce(
          (total, _, i) => task.fold(restored(total), task.evaluate(batchAt(i), workspace)),
          initial,
        );
      },
    };
    for (const [shareOf, roundsSoFar] of [
      [undefined, 1],
      [() => 2, 3],
    ]) {
      const [[, point]] = await measureHoldings({ ...setupOf({ request }), executor, pass: BARE_PASS }, '', shareOf);
      expect([point.pfe, point.tail.path, rounds]).toEqual([pfe, paths[values.indexOf(pfe)], roundsSoFar]);
      expect(point.tail.es).toBeCloseTo(beyond.reduce((total, value) => total + value) / 1200, 7);
    }
  });

  test('without volatility follows the curve, and EE, PFE and ES are one', async () => {
    const trades = [{ id: 'a', type: 'zeroCoupon', notional: 1, maturity: 10 }];
    const result = await run({ market: { curve: sloped, hullWhite: { ...hullWhite, sigma: 0 } }, times: [5], trades });
    const [{ ee, pfe, tail, eeError }] = pointsIn(result, 'a');
    expect(ee).toBeCloseTo(1.025 ** 5 / 1.04 ** 10, 13);
    expect([pfe, tail.es, tail.harrellDavis, eeError]).toEqual([ee, ee, ee, 0]);
  });

  test('at a volatility of 5% has positive deflators that keep the curve', async () => {
    const trades = [{ id: 'a', type: 'zeroCoupon', notional: 1, maturity: 5.001 }];
    const wild = { curve: sloped, hullWhite: { ...hullWhite, sigma: 0.05 } };
    const result = await run({ paths: 5000, market: wild, times: [5], trades });
    const [{ discountedEe, discountedEeError, discountedEne }] = pointsIn(result, 'a');
    expect(Math.abs(discountedEe - priceOf(result))).toBeLessThan(4 * discountedEeError);
    expect(discountedEne).toBe(0);
  });

  test('names the scenario behind a PFE', async () => {
    const result = await run({ trades: [option('equityForward')] });
    const { pfe, factorValues } = pointsIn(result, 'a')[1];
    expect(profileIn(result, 'a').factors).toEqual(['base.rate.1y', 'base.rate.10y', 'X']);
    expect(factorValues[2] * Math.exp(-0.01) - 100 * Math.exp(-0.03)).toBeCloseTo(pfe, 10);
  });

  test.each([0, 1 / 365, 1])('leaves no exposure after a maturity of %f', async (maturity) => {
    const types = ['equityForward', 'europeanCall', 'americanPut'];
    const trades = [
      ...types.map((type) => option(type, { id: type, maturity })),
      option('asianCall', { maturity, fixings: 3 }),
      option('bermudanPut', { id: 'bermudan', maturity, exercises: 3 }),
      option('barrierPut', { id: 'barrier', maturity, barrier: 120, barrierType: 'upAndOut' }),
      { id: 'bond', type: 'zeroCoupon', notional: 1, maturity },
      swap({ maturity }),
    ];
    const result = await run({ trades, times: [0.5, 1, 2], counterparties: [{ id: 'c', spread: 0.01 }] });
    expect(JSON.stringify(result)).not.toContain('null');
    for (const { time, ee, ene } of profileIn(result, 'c', 'group').points) expect(ee + ene > 0).toBe(time < maturity);
  });

  test('has by default each payment and the day before it', async () => {
    const { times } = setupOf({
      request: await requestOf({ market, trades: [swap({ maturity: 1.6, paymentsPerYear: 1 })] }),
    }).grid;
    const expected = [...Array(13).keys(), 15, 18]
      .map((month) => month / 12)
      .concat(0.6, 1.6, 0.6 - 1 / 365, 1.6 - 1 / 365);
    expect(times.map((time) => time.toFixed(8))).toEqual(expected.map((time) => time.toFixed(8)).sort());
  });

  test('shows how the estimators settle', async () => {
    const { spreads } = (
      await run({ trades: [option('equityForward')], convergence: { paths: [500, 8000], repeats: 12 } })
    ).convergence;
    expect(spreads[3].standardDeviation).toBeLessThan(spreads[0].standardDeviation / 2);
    expect(spreads[3].meanIntervalWidth).toBeLessThan(spreads[0].meanIntervalWidth / 2);
  });

  test('heads its report with the largest shortfall, even if another group has the largest PFE', async () => {
    const trades = [
      { id: 'b', type: 'zeroCoupon', notional: 112, maturity: 2, counterparty: 'steady' },
      option('europeanCall', { counterparty: 'skewed' }),
    ];
    const settings = { paths: 20_000, times: [1], market, trades };
    const { report } = presentExposure(await requestOf(settings), await runSettings(settings));
    const [pfe, shortfall] = report().headlines.map(({ detail }) => detail);
    expect([pfe, shortfall]).toEqual([expect.stringContaining('steady'), expect.stringContaining('skewed')]);
  });

  test('is presented with both meanings of CVaR, and no field of that name', async () => {
    const givenAmounts = [5, 7].map((amount) => ({ counterparty: '__proto__', kind: 'loan', time: 1, amount }));
    const submission = await readSettings({
      paths: 300,
      market,
      trades: [swap({ counterparty: '__proto__' })],
      givenAmounts,
    });
    const { result } = await runLocally(exposure, submission, { evaluator: new InlineEvaluator([exposure]) });
    const shown = presentExposure(exposure.request.decode(submission.request), exposure.result.decode(result));
    expect(JSON.stringify(shown.report().opening)).toMatch(
      /Credit VaR is the potential.*Conditional VaR is the expected shortfall/,
    );
    expect(JSON.stringify([shown.figures, shown.tables()])).not.toMatch(/cvar/i);
    expect(shown.tables().find(({ name }) => name === 'given-amounts').rows).toEqual([['__proto__', 'loan', 1, 12]]);
  });
});

describe('products', () => {
  const USD = {
    name: 'USD',
    spot: 0.9,
    impliedVol: 0.2,
    curve: flat(0.05),
    hullWhite: { meanReversion: 0.2, sigma: 0.03 },
  };
  const correlations = [
    { first: 'USD.rate', second: 'USD.fx', value: 0.6 },
    { first: 'base.rate', second: 'USD.rate', value: 0.4 },
    { first: 'base.rate', second: 'X', value: -0.5 },
  ];
  const sigmas = [
    { until: 2, sigma: 0.05 },
    { until: 9, sigma: 0.01 },
  ];
  const world = {
    ...market,
    curve: sloped,
    hullWhite: { meanReversion: 0.1, sigmas },
    currencies: [USD],
    correlations,
  };

  async function expectFairlyPriced(settings, tolerance = 0) {
    const result = await run({ paths: 10_000, ...settings });
    for (const { id } of settings.trades) {
      for (const { discountedEe, discountedEne, discountedEeError, discountedEneError } of pointsIn(result, id)) {
        const allowed = 4 * (discountedEeError + discountedEneError) + tolerance * priceOf(result, id);
        expect(Math.abs(discountedEe - discountedEne - priceOf(result, id)), id).toBeLessThanOrEqual(allowed);
      }
    }
    return result;
  }

  test('deflated prices keep their mean under correlated rates, currencies and equities', async () => {
    const trades = [
      { id: 'bond', type: 'zeroCoupon', notional: 1, maturity: 10 },
      { id: 'dollars', type: 'zeroCoupon', currency: 'USD', notional: 1, maturity: 10 },
      option('equityForward', { strike: 1, maturity: 10 }),
      { id: 'z', type: 'zeroCouponSwap', side: 'payFixed', notional: 1, fixedRate: 0, start: 1, maturity: 10 },
    ];
    const result = await expectFairlyPriced({ market: world, times: [3.2, 9.7], trades });
    expect(priceOf(result, 'dollars')).toBeCloseTo(0.9 * Math.exp(-0.5), 12);
    expect(priceOf(result, 'z')).toBeCloseTo(1 / 1.01 - 1.04 ** -10, 12);
  });

  test('path-dependent options are worth today what they pay in the end', async () => {
    const barriers = ['downAndOut', 'downAndIn', 'upAndOut', 'upAndIn'].flatMap((barrierType) =>
      ['barrierCall', 'barrierPut'].flatMap((type) =>
        [70, 100, 140].map((strike) => ({ type, barrierType, strike, barrier: barrierType[0] === 'd' ? 80 : 130 })),
      ),
    );
    const averages = ['asianCall', 'asianPut'].map((type) => ({ type, fixings: 8, average: 'geometric' }));
    const trades = [...barriers, ...averages].map((terms, i) => option('', { ...terms, id: `t${i}` }));
    const result = await expectFairlyPriced({ times: [0.9, 1.99999], trades }, 1e-9);
    const sum = (point, ...ids) => ids.reduce((total, id) => total + pointsIn(result, id)[point].ee, 0);
    expect(sum(0, 't1', 't7')).toBeCloseTo(sum(0, 't13', 't19'), 9);
  });

  test('arithmetic averages and baskets are within 2% of what they pay', async () => {
    const two = {
      ...market,
      equities: [X, { ...X, name: 'Y', impliedVol: 0.2 }],
      correlations: [{ first: 'X', second: 'Y', value: 0.3 }],
    };
    const trades = [
      option('asianCall', { fixings: 8 }),
      option('asianCall', { id: 'sure', fixings: 8, strike: 30 }),
      option('asianPut', { id: 'put', fixings: 8 }),
      option('basketPut', { id: 'basket', secondUnderlying: 'Y', weight: 0.3 }),
    ];
    await expectFairlyPriced({ market: two, times: [1.1, 1.99999], trades }, 0.02);
  });

  test('an American call without dividends is European, and exercise ends a put early', async () => {
    const trades = [
      option('americanCall'),
      option('europeanCall', { id: 'e' }),
      option('americanPut', { id: 'held' }),
      option('americanPut', { id: 'ended', exercise: 'optimal' }),
    ];
    const result = await run({
      market: { ...market, equities: [{ ...X, dividendYield: 0 }] },
      times: [0.5, 1, 1.5],
      trades,
    });
    for (const [i, { pfe }] of profileIn(result, 'a').points.entries())
      expect(pfe).toBeCloseTo(profileIn(result, 'e').points[i].pfe, 2);
    expect(priceOf(result, 'ended')).toBe(priceOf(result, 'held'));
    expect(pointsIn(result, 'ended')[2].ee).toBeLessThan(0.8 * pointsIn(result, 'held')[2].ee);
  });

  test('a swap that has begun pays its last fixing, and then its own forward curve', async () => {
    const curves = {
      forwardCurves: [{ name: 'I', curve: flat(0.05) }],
      fixings: [{ name: 'I', time: -0.25, value: 0.1 }],
    };
    const settings = {
      market: { ...market, ...curves },
      trades: [swap({ start: -0.75, maturity: 0.75, index: 'I', spread: 0.01 })],
    };
    const expected = [-15_000, -15_000, 55_000, 1e6 * Math.expm1(0.025) + 5000];
    const flows = cashFlowsOf(new Book(await requestOf(settings)));
    expect(flows.map(({ amount }) => amount)).toEqual(expected.map((amount) => expect.closeTo(amount, 6)));
    const result = await run(settings);
    expect(pointsIn(result, 's')[0].ee).toBeCloseTo((expected[1] + expected[3]) * Math.exp(-0.0075), 6);
  });

  test('collapsed flows give a set the sum of its trades', async () => {
    const trades = [
      swap({ nettingSet: 'A' }),
      swap({
        id: 't',
        nettingSet: 'A',
        side: 'receiveFixed',
        maturity: 4.3,
        breakTime: 2,
        breakType: 'optional',
        assumeExercised: true,
      }),
      {
        id: 'f',
        type: 'fxForward',
        nettingSet: 'A',
        side: 'payForeign',
        foreignCurrency: 'USD',
        foreignNotional: 1e5,
        notional: 8e4,
        maturity: 3,
      },
    ];
    const settings = { market: world, times: [0.7, 2, 2.6], trades };
    const [result, alone] = [await run(settings), await run({ ...settings, perTrade: false })];
    for (const [i, { meanValue, ee }] of pointsIn(result, 'A', 'nettingSet').entries()) {
      const gross = (measure) => trades.reduce((total, { id }) => total + pointsIn(result, id)[i][measure], 0);
      expect(meanValue).toBeCloseTo(gross('meanValue'), 6);
      expect(ee).toBeLessThan(gross('ee'));
    }
    expect(pointsIn(result, 't').map(({ ee }) => ee > 0)).toEqual([true, false, false]);
    expect(alone.profiles).toEqual(result.profiles.filter(({ scope }) => scope !== 'trade'));
  });
});

describe('credit', () => {
  const parties = { counterparties: [{ id: 'c', hazardRate: 0.02 }], bank: { hazardRate: 0.02 }, times: [1, 2] };

  test('a bought option has CVA and no negative exposure, and a sold one is its mirror image', async () => {
    const [bought, sold] = await Promise.all(
      ['buy', 'sell'].map((side) => run({ ...parties, trades: [option('europeanCall', { side })] })),
    );
    expect(bought.adjustments[0].cva).toBeGreaterThan(0);
    expect(bought.adjustments[0]).toMatchObject({ dva: 0, cva: sold.adjustments[0].dva });
    expect(sold.adjustments[0].cva).toBe(0);
    expect(pointsIn(sold, 'a')[0]).toMatchObject({ ee: 0, pfe: 0, ene: pointsIn(bought, 'a')[0].ee });
  });

  test('CVA is risk-neutral whatever the drift, and rises with wrong-way risk', async () => {
    const cvaOf = async (wrongWay, equity) => {
      const counterparties = [{ id: 'c', hazardRate: 0.02, wrongWay }];
      return (
        await run({
          ...parties,
          counterparties,
          market: { ...market, equities: [equity] },
          trades: [option('equityForward')],
        })
      ).adjustments[0];
    };
    const [right, slight, wrong] = [
      await cvaOf(-0.5, X),
      await cvaOf(1e-9, { ...X, drift: 0.3, simulationVol: 0.6 }),
      await cvaOf(0.5, X),
    ];
    expect(slight.cva).toBe(wrong.cva);
    expect(slight.wrongWayCva).toBeCloseTo(slight.cva, 7);
    expect([right.wrongWayCva < slight.cva / 2, wrong.wrongWayCva > 2 * slight.cva]).toEqual([true, true]);
  });

  test('a term structure of spreads gives each term its survival', async () => {
    const creditCurves = [
      { party: 'c', until: 1, spread: 0.01 },
      { party: 'c', until: 5, spread: 0.02 },
    ];
    const book = new Book(
      await requestOf({ market, trades: [swap()], counterparties: [{ id: 'c', lgd: 0.5 }], creditCurves }),
    );
    const survivals = [1, 5, 6].map((time) => survivalTo(book.counterparties.get('c').credit, time));
    expect(survivals).toEqual([0.02, 0.2, 0.245].map((hazard) => expect.closeTo(Math.exp(-hazard), 12)));
  });

  test('margin follows a known value as the agreement says', async () => {
    const trades = [{ id: 'a', type: 'zeroCoupon', notional: 1000, maturity: 1, nettingSet: 'A' }];
    const terms = {
      counterpartyThreshold: 100,
      minimumTransfer: 10,
      callIntervalDays: 5,
      closeOutDays: 3,
      independentAmount: 7,
      openingBalance: 50,
    };
    const result = await run({
      market: { curve: flat(0.2) },
      times: [2, 3, 22, 23, 260].map((day) => day / 252),
      trades,
      nettingSets: [{ id: 'A', ...terms }],
    });
    const value = (day) => 1000 * Math.exp(-0.2 * (1 - day / 252));
    // The value first moves by the minimum transfer on day 20.
    const expected = [
      value(2) - 57,
      value(3) - value(0) + 93,
      value(22) - value(0) + 93,
      value(23) - value(20) + 93,
      0,
    ];
    expect(pointsIn(result, 'A', 'nettingSet').map(({ ee }) => ee)).toEqual(
      expected.map((ee) => expect.closeTo(ee, 6)),
    );
    expect(result.warnings.join()).toMatch(/below the Basel floor: A \(3 days against 10; margin period of risk 7\)/);
  });

  test('the default grid gives the jump after a payment its whole close-out period', async () => {
    // The bank owes 1,000 at 0.4 and at 0.9 years, has posted that, and gets it back ten business days after it pays.
    const bond = (maturity) => ({ id: `${maturity}`, type: 'zeroCoupon', side: 'sell', notional: 1000, maturity });
    const { adjustments } = await run({
      paths: 2,
      times: [],
      market: { curve: flat(0) },
      trades: [0.4, 0.9].map((maturity) => ({ ...bond(maturity), nettingSet: 'A' })),
      nettingSets: [{ id: 'A', openingBalance: -2000 }],
      counterparties: [{ id: 'c', hazardRate: 1e-4, lgd: 1 }],
    });
    // CVA sees each jump from the moment of the payment to the day before their end.
    expect(adjustments[0].cva / (1e-4 * 1000)).toBeCloseTo(2 * (10 / 252 - 1 / 365), 4);
  });

  test('new trades are refused if a limit is not measured over their life', async () => {
    const reasonFor = async (times, limits) => {
      const settings = { times, trades: [], newTrades: [option('equityForward')], counterparties: [{ id: 'c' }] };
      const { decisions } = await run({
        ...settings,
        limits: limits.map((band) => ({ group: 'c', limit: 1e6, ...band })),
      });
      return `${decisions[0].decision}: ${decisions[0].reason}`;
    };
    expect(await reasonFor([1], [{}])).toBe('refuse: the times end at 1 years, before the new trades do');
    expect(await reasonFor([1, 3], [{}, { from: 1.2, until: 1.8 }])).toMatch(/^refuse: no time falls in the band/);
  });

  test('a run warns of rates that are not random, and of a trade that falls between its times', async () => {
    const correlations = [{ first: 'X', second: 'base.rate', value: 0.5 }];
    const warningsOf = async (more, times) =>
      (await run({ market: { ...market, correlations, ...more }, times, trades: [swap()] })).warnings;
    expect(await warningsOf({}, [5])).toEqual([
      expect.stringMatching(/only their exposure today is seen: s\./),
      expect.stringMatching(/swaps have no interest rate risk in: base/),
      expect.stringMatching(/correlations are not used: base.rate/),
    ]);
    expect(await warningsOf({ hullWhite }, [1, 5])).toEqual([]);
  });

  test('a clause ends a trade only if it has a time, and an optional break only if assumed', async () => {
    const trades = [option('europeanCall'), option('europeanCall', { id: 'b', breakTime: 0.1, breakType: 'optional' })];
    const result = await run({
      trades,
      terminations: [
        { trade: 'a', clause: 'downgrade', time: 1 },
        { trade: 'b', clause: 'ownership' },
      ],
    });
    expect(['a', 'b'].flatMap((id) => pointsIn(result, id).map(({ ee }) => ee > 0))).toEqual([true, false, true, true]);
  });

  test.each([
    ['buy', [{ limit: 1000 }], 'approve', ['within']],
    ['buy', [{ limit: 1 }], 'refuse', ['active']],
    ['sell', [{ limit: 1 }], 'approve', ['passive']],
    ['sell', [], 'refuse', []],
    ['buy', [{ limit: 1000, until: 1 }], 'refuse', ['within']],
  ])('to %s more under the limits %j: %s', async (side, limits, decision, statuses) => {
    const [trades, newTrades] = [
      [option('equityForward', { nettingSet: 'A' })],
      [option('equityForward', { id: 'n', nettingSet: 'A', side, quantity: 0.5 })],
    ];
    const result = await run({
      ...parties,
      trades,
      newTrades,
      limits: limits.map((limit) => ({ group: 'c', ...limit })),
    });
    const [{ peakPfeBefore, peakPfeAfter }, { cva, incrementalCva }] = [result.decisions[0], result.adjustments[0]];
    expect([result.decisions[0].decision, result.limits.map(({ status }) => status)]).toEqual([decision, statuses]);
    expect(peakPfeAfter / peakPfeBefore).toBeCloseTo(side === 'buy' ? 1.5 : 0.5, 10);
    expect(cva / (cva - incrementalCva)).toBeCloseTo(side === 'buy' ? 1.5 : 0.5, 10);
  });
});

test.each([
  [{ trades: [swap({ strike: 1 })] }, 'trades[0].strike: does not apply to type swap'],
  [{ trades: [option('europeanPut', { pricing: 'regression' })] }, 'pricing: does not apply to type europeanPut'],
  [{ trades: [swap({ breakTime: 1, breakType: 'mandatory', assumeExercised: true })] }, 'only to an optional break'],
  [{ closedForms: true, perTrade: false }, 'need perTrade'],
  [{ trades: [swap({ side: 'buy' })] }, 'must be payFixed or receiveFixed'],
  [{ trades: [swap({ fixedRate: 3 })] }, 'may be a percentage'],
  [{ trades: [swap({ start: -0.2, maturity: 4.8 })] }, 'market.fixings needs the value of "base" at time -0.2'],
  [{ trades: [swap({ dayCount: 'act/360' })] }, 'applies only to a trade with a maturityDate'],
  [{ trades: [swap({ maturity: null, maturityDate: '2030-01-01' })] }, 'market.asOf is required'],
  [{ trades: [swap({ maturity: 1e9 })] }, 'must be at most 100'],
  [{ trades: [swap(), swap()] }, '"s" is used twice'],
  [{ trades: [option('europeanCall', { underlying: 'Y' })] }, '"Y" is not an equity'],
  [{ trades: [swap({ nettingSet: 'B' })], nettingSets: [{ id: 'A' }] }, '"B" is not among the nettingSets'],
  [{ trades: [swap({ counterparty: 'c' }), swap({ id: 't' })] }, 'since the book names counterparties'],
  [
    { trades: ['c', 'd'].map((id) => swap({ id, counterparty: id, nettingSet: 'A' })) },
    'must be that of its netting set',
  ],
  [{ nettingSets: [{ id: 'A', bankThreshold: null }] }, 'say who posts'],
  [{ nettingSets: [{ id: 'A', collateral: 'none', closeOutDays: 5 }] }, 'does not apply where collateral is none'],
  [{ limits: [{ group: 'nobody', limit: 1 }] }, 'is not the group of any counterparty'],
  [{ market: { ...market, hullWhite: { meanReversion: 0.1 } } }, 'exactly one of sigma'],
  [
    {
      paths: 1e7,
      level: 0.5,
      trades: [...'abcdefg'].map((id) => swap({ id })),
      times: [...Array(1500).keys()].map((i) => i / 100),
    },
    'too many for exact quantiles',
  ],
  [
    {
      market: {
        ...market,
        equities: [X, { ...X, name: 'Y' }],
        correlations: [
          ['X', 'Y', 0.9],
          ['X', 'base.rate', 0.9],
          ['Y', 'base.rate', -0.9],
        ].map(([first, second, value]) => ({ first, second, value })),
      },
    },
    'not positive semi-definite',
  ],
])('bad input %# is refused', async (settings, message) => {
  await expect(readSettings({ market, trades: [swap()], ...settings })).rejects.toThrow(message);
});
