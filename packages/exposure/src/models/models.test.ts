import { riskWeight } from '@tailgrid/credit';
import { jointPd } from '@tailgrid/credit/loss';
import { expectedTrancheLoss } from '@tailgrid/credit/tranche';
import { dateOf, dateText } from '@tailgrid/market/dates';
import { Draws, sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { testCases } from '../../../../test/support/reference.ts';
import { addOnEad, addOnRate } from '../capital/add-on.ts';
import { corporateTerms } from '../capital/assessment.ts';
import { performanceOf } from '../capital/raroc.ts';
import { presentExposure } from '../report/index.ts';
import { madeUpCurves } from '../testing/histories.ts';
import { pointsIn, profileIn, readSettings, requestOf, runSettings } from '../testing/run.ts';

const X = { name: 'X', spot: 100, simulationVol: 0.3 };
const market = { curve: { flatZeroRate: 0.03 }, equities: [X, { ...X, name: 'Y' }] };
const forward = { id: 'a', type: 'equityForward', underlying: 'X', strike: 100, maturity: 2 };
const swap = {
  id: 'a',
  type: 'swap',
  side: 'payFixed',
  notional: 1e6,
  fixedRate: 0.03,
  maturity: 7.3,
  paymentsPerYear: 2,
};
const small = { paths: 256, times: [0.3, 1], market, trades: [forward] };
const curve = { history: madeUpCurves(), model: { factors: 2, stepsPerYear: 52 } };
const run = (settings) => runSettings({ ...small, ...settings }, { backend: 'js' });

testCases(
  'exposure',
  'tranche.largePool',
  async ({ pdToHorizon, lgd, assetCorrelation: correlation, attachmentPoints: points }) => {
    const slice = (attachment, i) => ({
      id: `t${i}`,
      type: 'tranche',
      underlying: 'P',
      notional: 1,
      maturity: 1,
      attachment,
      detachment: points[i + 1],
    });
    const trades = points.slice(0, -1).map(slice);
    const pools = [
      {
        name: 'P',
        hazardRate: -Math.log(1 - pdToHorizon),
        lgd,
        correlation,
        longRunMean: correlation,
        meanReversion: 1,
        vol: 0,
      },
    ];
    const result = await run({ paths: 2, market: { curve: { flatZeroRate: 0 } }, trades, models: { pools } });
    return { expectedLossFraction: trades.map(({ id }) => profileIn(result, id).markToMarket) };
  },
);

test('tranche losses, weighted by width, add up to the pool’s', () => {
  const share = fc.integer({ min: 0, max: 98 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(share, share, share, fc.uniqueArray(share, { maxLength: 4 }), (pd, correlation, lgd, cuts) => {
      const points = [0, ...cuts.filter(Boolean).sort((a, b) => a - b), 1];
      const losses = points
        .slice(1)
        .map((detachment, i) => expectedTrancheLoss({ pd, correlation, lgd }, { attachment: points[i], detachment }));
      expect(sum(losses.map((loss, i) => loss * (points[i + 1] - points[i])))).toBeCloseTo(pd * lgd, 8);
    }),
    { seed: 1 },
  );
});

describe('in a run', () => {
  test('GARCH without alpha and beta has the Gaussian profile, which is set beside it', async () => {
    const result = await run({ models: { shocks: [{ driver: 'X', model: { name: 'garch', alpha: 0, beta: 0 } }] } });
    const plain = profileIn(await run({}), 'a').points.map(({ pfe }) => pfe);
    expect(result.models.gaussian.at(-1).pfe).toEqual(plain);
    expect(profileIn(result, 'a').points.map(({ pfe }) => pfe)).toEqual(plain.map((pfe) => expect.closeTo(pfe, 8)));
  });

  test('a real-world run keeps its shocks out of CVA, and a risk-neutral one does not', async () => {
    const models = {
      shocks: [{ driver: 'X', model: { name: 'jumps', intensity: 2, meanLogJump: 0.2, sdLogJump: 0.1 } }],
      compare: false,
    };
    const cvaOf = async (settings) =>
      (await run({ counterparties: [{ id: 'C', spread: 0.01 }], ...settings })).adjustments[0].cva;
    const plain = await cvaOf({});
    expect(await cvaOf({ models })).toBe(plain);
    expect(await cvaOf({ models, measure: 'riskNeutral' })).toBeGreaterThan(1.1 * plain);
  });

  test('the curve model starts on the market’s curve, between its tenors and beyond them', async () => {
    const sloped = {
      market: { curve: { maturities: [1, 4, 20], rates: [0.02, 0.03, 0.035] } },
      trades: [{ ...swap, maturity: 12.3 }],
    };
    const [modelled, certain] = [await run({ ...sloped, models: { curves: [curve] } }), await run(sloped)];
    expect(profileIn(modelled, 'a').markToMarket).toBeCloseTo(profileIn(certain, 'a').markToMarket, 6);
    expect(pointsIn(modelled, 'a')[1].eeError).toBeGreaterThan(0);
  });

  test('a model without parameters is fitted to prices, in any order of rows', async () => {
    const draws = new Draws({ seed: 1, purpose: 0, owner: 0 });
    let price = 50;
    const history = Array.from({ length: 1000 }, (_, week) => {
      price *= Math.exp((0.01 * draws.normal()) / Math.sqrt(draws.chiSquared(4)));
      return { date: dateText(dateOf('2001-01-05') + 7 * week), price };
    });
    const settings = {
      models: {
        shocks: [{ driver: 'X', model: { name: 'student' }, history: history.toReversed(), stepsPerYear: 52 }],
      },
    };
    const result = await run(settings);
    const { figures } = presentExposure(await requestOf({ ...small, ...settings }), result);
    expect(Math.abs(figures.models.parameters[0].value - 4)).toBeLessThan(1.5);
    await expect(
      readSettings({ ...small, models: { shocks: [{ driver: 'X', model: { name: 'student' }, history }] } }),
    ).rejects.toThrow(/stepsPerYear: is 252, but the history has about 52/);
  });

  test('Sobol paths have errors from their scramblings, and no interval', async () => {
    const [sobol, plain] = [await run({ models: { sampling: 'sobol' } }), await run({})].map(
      (result) => pointsIn(result, 'a')[1],
    );
    expect([sobol.tail.low, sobol.tail.high, sobol.tail.bound]).toEqual([undefined, undefined, undefined]);
    expect(sobol.eeError).toBeGreaterThan(0);
    expect(sobol.eeError).toBeLessThan(plain.eeError);
  });

  test('a gap in a history of prices gets a warning', async () => {
    const history = Array.from({ length: 120 }, (_, week) => ({
      date: dateText(dateOf('2001-01-05') + 7 * (week < 60 ? week : week + 10)),
      price: 50 + (week % 3),
    }));
    const shocks = [{ driver: 'X', model: { name: 'student' }, history, stepsPerYear: 52 }];
    expect((await readSettings({ ...small, models: { shocks } })).warnings.join()).toMatch('jumps from 2002-02-22');
  });

  const shock = (model, rest = {}) => ({ models: { shocks: [{ driver: 'X', model, ...rest }] } });
  const student = { name: 'student', degreesOfFreedom: 4 };
  const smile = { expiry: 1, moneyness: [0.8, 0.9, 1, 1.1], vols: [0.3, 0.3, 0.3, 0.3] };
  const moving = { first: 'X', second: 'Y', longRunMean: 0.5, meanReversion: 1, vol: 0.2 };
  test.each([
    [shock(student, { driver: 'Z' }), /"Z" is not one of X, Y/],
    [shock({ ...student, alpha: 0.1 }), /alpha: is an option of garch, not of student/],
    [shock({ ...student, degreesOfFreedom: 2 }), /degreesOfFreedom/],
    [shock({ name: 'garch', alpha: 0.2, beta: 0.8 }), /alpha \+ beta below 1/],
    [shock({ name: 'garch', alpha: 0.2 }), /beta: is required/],
    [shock({ name: 'garch' }, { smile }), /needs alpha, beta, or else a history/],
    [shock({ name: 'sabr', nu: 1, rho: 0 }, { smile }), /smile: is not used/],
    [
      {
        ...shock({ name: 'regimes', vols: [0.1, 0.2], stayProbabilities: [0.9, 0.9], extraDrifts: [0, 1] }),
        measure: 'riskNeutral',
      },
      /extraDrifts: must be 0/,
    ],
    [
      {
        models: {
          shocks: [
            { driver: 'X', model: student },
            { driver: 'X', model: student },
          ],
        },
      },
      /used twice/,
    ],
    [
      { models: { curves: [curve], shocks: [{ driver: 'base.factor3', model: student }] } },
      /is not one of X, Y, base.factor1, base.factor2/,
    ],
    [{ models: { curves: [curve] }, measure: 'riskNeutral' }, /only the measure realWorld/],
    [{ models: { curves: [curve] }, counterparties: [{ id: 'C', spread: 0.01 }] }, /needs a hullWhite too/],
    [
      { models: { curves: [curve] }, market: { ...market, curve: { flatZeroRate: -0.01 } } },
      /a larger shift is needed/,
    ],
    [
      { ...shock(student), trades: [{ ...forward, type: 'americanPut', pricing: 'regression' }] },
      /pricing: must be grid/,
    ],
    [{ models: { sampling: 'sobol' }, paths: 1000 }, /multiple of 16/],
    [{ models: { correlations: [{ ...moving, second: 'X' }] } }, /must differ from first/],
    [{ models: { pools: [{ name: 'P', hazardRate: 0.01, correlation: 0.2, vol: 0.1 }] } }, /longRunMean: is required/],
    [
      {
        trades: [{ id: 't', type: 'tranche', underlying: 'P', notional: 1, maturity: 1, attachment: 0, detachment: 1 }],
      },
      /"P" is not among models.pools/,
    ],
    [{ models: { marginSchedules: [{ nettingSet: 'a', calls: 2 }] } }, /not a netting set with trades and collateral/],
  ])('fault %# is refused', (settings, message) =>
    expect(readSettings({ ...small, ...settings })).rejects.toThrow(message),
  );
});

describe('capital', () => {
  testCases('exposure', 'capital.irb', ({ pd, lgd, residualMaturity, scalingFactor }) => ({
    riskWeight: pd.map((each) => riskWeight(corporateTerms(scalingFactor), each, lgd, residualMaturity)),
  }));
  testCases('exposure', 'capital.jointDefault', ({ obligorPd, guarantorPd, assetCorrelation }) => ({
    jointPd: jointPd(obligorPd, guarantorPd, assetCorrelation),
  }));
  testCases('exposure', 'raroc', ({ revenue, expectedLoss, economicCapital, hurdle }) => {
    const rows = revenue.map((each) => performanceOf(each, expectedLoss, economicCapital, hurdle));
    return Object.fromEntries(['raroc', 'eva', 'verdict'].map((key) => [key, rows.map((row) => row[key])]));
  });
  testCases('exposure', 'capital.addOn', async (inputs) => {
    const { value, notional, residualMaturity: maturity, pd, lgd } = inputs;
    const flat = { flatZeroRate: 0 };
    const { capital } = await run({
      market: { curve: flat, currencies: [{ name: 'USD', spot: 0.8, simulationVol: 0.1, curve: flat }] },
      trades: [
        {
          id: 'a',
          type: 'fxForward',
          side: 'receiveForeign',
          foreignCurrency: 'USD',
          foreignNotional: notional / 0.8,
          notional: notional - value,
          maturity,
        },
      ],
      perTrade: false,
      capital: { ead: 'addOn', scenarios: 1000, obligors: [{ id: 'counterparty', pd, lgd }] },
    });
    return { ...capital.total, addOnRate: addOnRate(inputs), capital: capital.total.regulatoryCapital };
  });

  test('netting lowers the add-on by the ratio of net to gross value', () => {
    const trade = (value, residualMaturity) => ({ assetClass: 'equity', notional: 1000, value, residualMaturity });
    expect(addOnEad([trade(100, 1), trade(-75, 5)])).toBeCloseTo(25 + 140 * (0.4 + 0.6 / 4), 10);
    expect(addOnEad([trade(-1, 5.01)])).toBeCloseTo(100, 10);
  });

  /** Each owes 1 for certain. */
  const owing = (ids, maturity, capital) =>
    run({
      paths: 2,
      alpha: 1,
      times: [1, maturity - 1e-9, maturity],
      market: { curve: { flatZeroRate: 0 } },
      trades: ids.map((id) => ({ id, counterparty: id, type: 'zeroCoupon', notional: 1, maturity })),
      capital: { scenarios: 5000, ...capital },
    });

  test('a sure exposure has its own maturity, and the ratios follow from the weights', async () => {
    const obligors = [{ id: 'A', pd: 0.01, standardWeight: 0.5, revenue: 0.1 }];
    const { capital } = await owing(['A'], 2.5, {
      obligors,
      beta: 1.2,
      marketPremium: 0.05,
      ownFunds: 1,
      otherRwa: 2,
      marketCapital: 0.1,
      operationalCapital: 0.3,
    });
    const economicCapital = 0.45 * 0.99 ** 2.5;
    const expected = {
      ead: 1,
      maturity: 2.5,
      riskWeight: 0.923168,
      expectedLoss: 0.0045,
      economicCapital,
      eva: 0.0955 - 0.06 * economicCapital,
    };
    for (const [key, value] of Object.entries(expected)) expect(capital.total[key], key).toBeCloseTo(value, 6);
    expect([capital.cookeRatio, capital.mcdonoughRatio]).toEqual([1 / 2.5, expect.closeTo(1 / 7.923168, 6)]);
  });

  test('a guaranteed loss needs both names to default', async () => {
    const obligors = [
      { id: 'A', pd: 0.02, correlation: 0.2, guarantor: 'G' },
      { id: 'G', pd: 0.005, correlation: 0.2 },
    ];
    const [usual, remote] = [
      await owing(['A'], 2, { obligors, horizon: 1 }),
      await owing(['A'], 2, { obligors, horizon: 1, confidence: 0.9999 }),
    ];
    expect(usual.capital.total.expectedLoss).toBeCloseTo(0.45 * 0.000332079811614, 10);
    expect([usual.capital.lossQuantile, remote.capital.lossQuantile]).toEqual([0, expect.closeTo(0.45, 12)]);
    expect(usual.warnings.join()).toMatch('the economic capital is 0');
  });

  test('sectors diversify, and the allocations add up', async () => {
    const ids = Array.from({ length: 30 }, (_, i) => `n${i}`);
    const capitalIn = async (sectors) =>
      (
        await owing(ids, 3, {
          sectorShare: 1,
          obligors: ids.map((id, i) => ({ id, pd: 0.01, correlation: 0.4, sector: `s${i % sectors}` })),
        })
      ).capital;
    const [one, many] = [await capitalIn(1), await capitalIn(6)];
    expect(many.total.economicCapital).toBeLessThan(0.7 * one.total.economicCapital);
    expect(sum(many.counterparties.map(({ economicCapital }) => economicCapital))).toBeCloseTo(
      many.lossQuantile - many.expectedLossToHorizon,
      10,
    );
  });

  const row = { id: 'counterparty', pd: 0.01 };
  test.each([
    [{ obligors: [{ ...row, id: 'other' }] }, /needs a row for the counterparty/],
    [{ obligors: [row, { ...row, id: 'other' }] }, /neither a counterparty nor a guarantor/],
    [{ obligors: [{ ...row, guarantor: 'G' }] }, /not among the obligors/],
    [{ obligors: [{ ...row, pd: 2 }] }, /percent/],
    [{ obligors: [row], hurdle: 0.1 }, /only to obligors with a revenue/],
    [{ obligors: [row], sectorShare: 0.1 }, /needs obligors with a sector/],
    [
      {
        obligors: [
          { ...row, sector: 'Oil', guarantor: 'G' },
          { ...row, id: 'G', sector: 'oil' },
        ],
      },
      /is nearly "Oil"/,
    ],
    [{ obligors: [row], marketCapital: 1 }, /need ownFunds/],
  ])('%j is refused', (capital, message) => expect(readSettings({ ...small, capital })).rejects.toThrow(message));

  test.each([
    [[0.5], 2, 'the whole first year'],
    [[1.5, 2], 2, 'start at 1.5 years'],
    [[0.5, 1], 0.5, 'start at 0.5 years'],
  ])('the times %j are refused for a life of %d', (times, maturity, message) =>
    expect(
      readSettings({ ...small, times, trades: [{ ...forward, maturity }], capital: { obligors: [row] } }),
    ).rejects.toThrow(message),
  );

  test.each([
    [[0.5, 1, 1.5, 2], true],
    [[0.25, 0.5, 0.75, 1, 2], true],
    [[0.25, 0.5, 0.75, 1, 1.5, 2], false],
    [[], false],
  ])('whether the times %j are too far apart is %s', async (times, isCoarse) => {
    const { warnings } = await run({ paths: 2, times, capital: { obligors: [row], scenarios: 1000 } });
    expect(/may misstate its EAD/.test(warnings.join())).toBe(isCoarse);
  });

  test.each([
    ['2028-03-16', 600],
    ['2028-03-17', 800],
    ['2032-03-16', 800],
    ['2032-03-17', 1000],
  ])('leap days do not move a maturity of %s to the next add-on', async (maturityDate, addOn) => {
    const { capital } = await run({
      paths: 2,
      market: { ...market, asOf: '2027-03-16' },
      trades: [{ ...forward, strike: 1000, quantity: 100, maturity: undefined, maturityDate }],
      capital: { ead: 'addOn', obligors: [row], scenarios: 1000 },
    });
    expect(capital.total.ead).toBeCloseTo(addOn, 8);
  });
});
