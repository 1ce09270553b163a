import { checked } from '@tailgrid/contracts';
import { readCurve } from '@tailgrid/market/files';
import { fillNormals, mean, normalCdf } from '@tailgrid/numerics';
import { openSettings } from '@tailgrid/tables';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { caseIn, expectCase } from '../../../../../test/support/reference.ts';
import { shared, withoutShared } from '../../../../../test/support/shared.ts';
import { fund, NO_VOLATILITY, point } from '../../../../alm/src/testing/funds.ts';
import { runCapital } from '../../testing/run.ts';
import { moduleTree } from './modules.ts';
import regulation from './regulation.json' with { type: 'json' };
import { standardFormulaSchema } from './settings.ts';
import { SHOCK_NAMES, shocksOf } from './shocks.ts';

const run = (model, settings = {}, rest = {}, backend = 'wasm') =>
  runCapital({ model, method: { standardFormula: settings }, ...rest }, backend);

const flattened = (module) => [module, ...module.parts.flatMap(flattened)];
const byName = (root) => Object.fromEntries(flattened(root).map((module) => [module.name, module]));
const modulesOf = (result) => byName(result.standardFormula.modules);
const shocksWith = (settings = {}) => shocksOf(checked(standardFormulaSchema, settings));

describe('the shocks', () => {
  test.skipIf(withoutShared).each(['Euro', 'Hungary'])(
    'to rates give the regulator’s curves of 2020: %s',
    (country) => {
      const file = shared('data/eiopa/EIOPA_RFR_20201231_Term_Structures.xlsx');
      const curve = (options) => readCurve(openSettings({ file, country, ...options })).value;
      const adjusted = curve({ volatilityAdjustment: true });
      const { ratesUp, ratesDown } = shocksWith();
      const basic = curve({});
      for (const [shock, { move }] of Object.entries({ up: ratesUp, down: ratesDown })) {
        const published = curve({ volatilityAdjustment: true, shock });
        const gaps = adjusted.rates.map((rate, i) => Math.abs(rate + move(i + 1, basic.rates[i]) - published.rates[i]));
        expect(gaps).toHaveLength(150);
        expect(Math.max(...gaps)).toBeLessThan(0.500001e-5);
      }
    },
  );

  test.each([
    ['AAA', 0.3, 0.009],
    ['AA', 12, 0.095],
    ['A', 7, 0.084],
    ['BBB', 10, 0.2],
    ['BB', 20, 0.465],
    ['B', 5, 0.375],
    ['CCC', 100, 1],
    ['unrated', 15, 0.295],
    ['exempt', 30, 0],
  ])('a bond of quality %s and duration %d loses %d, by Article 176', (quality, duration, fall) => {
    expect(shocksWith().spread.fall(quality, duration)).toBeCloseTo(fall, 12);
  });

  test('each band of spread starts where the last one ends, to the regulation’s rounding', () => {
    for (const { creditQuality, above, base } of regulation.spread.bands.filter(({ above }) => above > 0))
      expect(Math.abs(shocksWith().spread.fall(creditQuality, above) - base)).toBeLessThan(0.0011);
  });
});

describe('aggregation', () => {
  const scrOf = (losses) => moduleTree(losses, regulation.correlations).capital;

  test.each([
    ['ratesUp', 'equityType1', 0],
    ['ratesUp', 'property', 0],
    ['ratesUp', 'spread', 0],
    ['ratesDown', 'equityType2', 0.5],
    ['ratesDown', 'property', 0.5],
    ['ratesDown', 'spread', 0.5],
    ['equityType1', 'equityType2', 0.75],
    ['equityType1', 'property', 0.75],
    ['equityType1', 'spread', 0.75],
    ['property', 'spread', 0.5],
    ['mortality', 'longevity', -0.25],
    ['mortality', 'expenses', 0.25],
    ['mortality', 'lapseUp', 0],
    ['mortality', 'catastrophe', 0.25],
    ['longevity', 'expenses', 0.25],
    ['longevity', 'lapseDown', 0.25],
    ['longevity', 'catastrophe', 0],
    ['expenses', 'massLapse', 0.5],
    ['expenses', 'catastrophe', 0.25],
    ['massLapse', 'catastrophe', 0.25],
    ['spread', 'mortality', 0.25],
  ])('%s and %s are correlated %d', (first, second, correlation) => {
    expect(scrOf({ [first]: 3, [second]: 4 })).toBeCloseTo(Math.sqrt(25 + 24 * correlation), 12);
  });

  test('rates and lapses take the worst of their shocks', () => {
    expect(scrOf({ ratesUp: 3, ratesDown: 4 })).toBe(4);
    expect(scrOf({ lapseUp: 3, lapseDown: -9, massLapse: 5 })).toBe(5);
  });

  test('gains count for nothing, and the SCR is at most the sum of the losses', () => {
    const anyLosses = fc.record(
      Object.fromEntries(SHOCK_NAMES.map((name) => [name, fc.integer({ min: -99, max: 99 })])),
    );
    fc.assert(
      fc.property(anyLosses, (losses) => {
        const floored = Object.entries(losses).map(([name, loss]) => [name, Math.max(0, loss)]);
        expect(scrOf(losses)).toBe(scrOf(Object.fromEntries(floored)));
        expect(scrOf(losses)).toBeLessThanOrEqual(floored.reduce((total, [, loss]) => total + loss, 1e-9));
      }),
      { seed: 1 },
    );
  });
});

describe('in closed form', () => {
  test('the guarantee loses what Black and Scholes say, at no cost', async () => {
    const ownFunds = (spot, annualRate) => {
      const [strike, deviation] = [100 / (1 + annualRate) ** 10, 0.2 * Math.sqrt(10)];
      const d = Math.log(strike / spot) / deviation;
      return 30 + 0.1 * spot - strike * normalCdf(d + deviation / 2) + spot * normalCdf(d - deviation / 2);
    };
    const rate = Math.expm1(0.02);
    const [equity, down] = [ownFunds(58, rate), ownFunds(100, 0.69 * rate)].map((value) => ownFunds(100, rate) - value);
    const result = await run({ guarantee: {} }, { symmetricAdjustment: 0.03 });
    expect(result.scr).toBeCloseTo(Math.sqrt(equity ** 2 + equity * down + down ** 2), 9);
    expect(modulesOf(result).ratesUp.loss).toBeCloseTo(ownFunds(100, rate) - ownFunds(100, rate + 0.01), 9);
    expect(result).toMatchObject({ projections: 0, interval: { low: result.scr, high: result.scr } });
    expect(result.expectedShortfall).toBeUndefined();
    expect(modulesOf(result).life).toBeUndefined();
  });

  test('the participating contract loses what a simulation of its three years does', async () => {
    const paths = 40_000;
    const normals = new Float64Array(3 * paths);
    fillNormals({ seed: 1, purpose: 0, owner: 0 }, 0, normals.length, normals);
    const simulate = (stock, scales) => {
      const logPrices = [0, ...scales.map((scale, i) => -(i + 1) * Math.log1p(scale * Math.expm1(0.05)))];
      return Array.from({ length: paths }, (_, path) => {
        let [owed, paid] = [1000, 0];
        for (const year of [0, 1, 2]) {
          const rate = logPrices[year] - logPrices[year + 1];
          const logReturn = rate - 0.15 ** 2 / 2 + 0.15 * normals[3 * path + year] + (year === 0 ? Math.log(stock) : 0);
          owed *= 1 + Math.max(0, 0.85 * logReturn);
          paid += owed * (year === 2 ? 1 : 0.02) * Math.exp(logPrices[year + 1]);
          owed *= 0.98;
        }
        return 1000 * stock - paid;
      });
    };
    const before = simulate(1, [1, 1, 1]);
    const modules = modulesOf(await run({ participating: { maturity: 3 } }));
    const shocked = {
      equityType1: simulate(0.61, [1, 1, 1]),
      ratesUp: simulate(1, [1.7, 1.7, 1.64]),
      ratesDown: simulate(1, [0.25, 0.35, 0.44]),
    };
    for (const [name, values] of Object.entries(shocked)) {
      const losses = values.map((value, path) => before[path] - value);
      const loss = mean(losses);
      const standardError = Math.sqrt(mean(losses.map((one) => (one - loss) ** 2)) / paths);
      expect(standardError).toBeLessThan(0.005 * Math.abs(loss));
      expect(Math.abs(modules[name].loss - loss)).toBeLessThan(4 * standardError);
    }
  });
});

describe('on a fund with no profit sharing and no volatility', () => {
  const contracts = [0, 0.05].map((guaranteedRate) =>
    point({ guaranteedRate, profitSharingRate: 0, fee: 0, term: 5, unitCost: 0.05 }),
  );
  const savings = fund({
    horizon: 5,
    curve: { maturities: [1], rates: [0.03] },
    mortalityTables: [{ firstAge: 60, qx: new Array(10).fill(0.02) }],
    lapseTables: [{ rates: [0.1] }],
    modelPoints: contracts,
    bonds: [{ nominal: 1000, coupon: 0, maturity: 4, bookValue: 900, creditQuality: 'BBB' }],
    equity: { marketValue: 400, bookValue: 400, type1Share: 0.75 },
    cash: 900,
    profitSharingReserve: [],
    crediting: { financialShare: 0, technicalShare: 0 },
    dynamicLapses: { max: 0, min: 0 },
    riskNeutral: NO_VOLATILITY,
    taxRate: 0.25,
  });

  function bestEstimate({ guaranteedRate }, changes = {}) {
    const { q = () => 0.02, lapse = 0.1, cost = 5, inflation = 0.02, rate = () => 0.03, leaving = 0 } = changes;
    const { expenseRate = () => 0 } = changes;
    let [inForce, value] = [1 - leaving, 1000 * leaving];
    for (let year = 1; year <= 5; year++) {
      const staying = year === 5 ? 0 : (1 - q(year)) * (1 - lapse);
      const reserve = 1000 * (1 + guaranteedRate) ** (year - 1);
      const expenses = cost * (1 + inflation) ** year + reserve * expenseRate(year);
      const outgo = reserve * (1 + guaranteedRate) * (1 - staying) + expenses;
      value += (inForce * outgo) / (1 + rate(year)) ** year;
      inForce *= staying;
    }
    return value;
  }
  const rises = (changes) => contracts.map((contract) => bestEstimate(contract, changes) - bestEstimate(contract));
  const onAll = (changes) => rises(changes)[0] + rises(changes)[1];
  const onLosers = (changes) => Math.max(0, rises(changes)[0]) + Math.max(0, rises(changes)[1]);
  const onRates = (rate) => onAll({ rate }) + 1000 / 1.03 ** 4 - 1000 / (1 + rate(4)) ** 4;

  test('each loss is that of the assets and the discounted benefits, before tax, on the policies that lose', async () => {
    const modules = modulesOf(await run({ savings }, { secondaries: 64, symmetricAdjustment: -0.02 }));
    const expected = {
      ratesUp: onRates((year) => 0.03 * [1.7, 1.7, 1.64, 1.59, 1.55][year - 1]),
      ratesDown: onRates((year) => 0.03 * [0.25, 0.35, 0.44, 0.5, 0.54][year - 1]),
      equityType1: 300 * 0.37,
      equityType2: 100 * 0.47,
      property: 150 * 0.25,
      spread: (1000 / 1.03 ** 4) * 0.025 * (4 / 1.03),
      expenses: onAll({ cost: 5.5, inflation: 0.03 }),
      mortality: onLosers({ q: () => 0.023 }),
      longevity: onLosers({ q: () => 0.016 }),
      catastrophe: onLosers({ q: (year) => (year === 1 ? 0.0215 : 0.02) }),
      lapseUp: onLosers({ lapse: 0.15 }),
      lapseDown: onLosers({ lapse: 0.05 }),
      massLapse: onLosers({ leaving: 0.4 }),
    };
    for (const name of SHOCK_NAMES) expect(modules[name].loss, name).toBeCloseTo(expected[name], 8);
    expect(modules.massLapse).toMatchObject({ groupsShocked: 1, groups: 2 });
  });

  test('expenses on the reserves rise by a tenth, and then by a point a year', async () => {
    const modules = modulesOf(await run({ savings: { ...savings, expenseRate: 0.003 } }, { secondaries: 64 }));
    const shocked = onAll({ cost: 5.5, inflation: 0.03, expenseRate: (year) => 0.0033 * 1.01 ** year });
    expect(modules.expenses.loss).toBeCloseTo(shocked - onAll({ expenseRate: () => 0.003 }), 8);
  });

  test.skipIf(withoutShared)('scr-aggregation: three losses, operational capital and an adjustment', async () => {
    const { capitals, correlation, operational, adjustment } = caseIn('esg', 'scr-aggregation').inputs;
    const worth = (marketValue) => ({ marketValue, bookValue: marketValue });
    const market = [0, 0, 0, correlation[0][1], correlation[0][2], correlation[1][2]];
    // Equity loses 49%, property 25% and this bond 10%; nothing else is shocked.
    const bond = { nominal: 10.3 * capitals[2], coupon: 0, maturity: 1, creditQuality: 'BBB', modifiedDuration: 4 };
    const assets = { equity: worth(capitals[0] / 0.49), property: worth(capitals[1] / 0.25) };
    const result = await run(
      { savings: { ...savings, ...assets, bonds: [{ ...bond, bookValue: 100 }] } },
      {
        secondaries: 64,
        operationalCapital: operational,
        lossAbsorbingAdjustment: adjustment,
        parameters: {
          interestRate: { shocks: [{ maturity: 1, up: 0, down: 0 }], leastRise: 0 },
          life: Object.fromEntries(Object.keys(regulation.life).map((shock) => [shock, 0])),
          correlations: { ...regulation.correlations, marketUp: market, marketDown: market },
        },
      },
    );
    expectCase('esg', 'scr-aggregation', () => ({ basic: modulesOf(result).basicScr.capital, scr: result.scr }));
  });

  test('an adjustment beyond the tax on the loss gets a warning', async () => {
    const given = { secondaries: 64, policyGroups: 1, operationalCapital: 20 };
    const { scr } = await run({ savings }, given);
    const warns = async (share) => {
      const { warnings } = await run({ savings }, { ...given, lossAbsorbingAdjustment: -share * scr });
      return /more than the tax/.test(warnings.join());
    };
    expect([await warns(0.249), await warns(0.251)]).toEqual([false, true]);
  });

  test('one group lets gains offset losses, and says so', async () => {
    const result = await run({ savings }, { secondaries: 64, policyGroups: 1 });
    expect(modulesOf(result).massLapse.loss).toBeCloseTo(Math.max(0, onAll({ leaving: 0.4 })), 8);
    expect(result.warnings.join()).toMatch(/raise policyGroups/);
  });

  test('parameters can be replaced by section, and the result says which', async () => {
    const result = await run({ savings }, { secondaries: 64, parameters: { property: { fall: 0.5 } } });
    expect(modulesOf(result).property.loss).toBeCloseTo(75, 8);
    expect(result.warnings).toContain('These parameters are not those of the regulation: property.');
  });
});

describe('a given amount', () => {
  test.each([
    [{ operationalCapital: 1 }, 'operational', 'operational risk', []],
    [{ operationalCapital: 0 }, 'operational', 'operational risk', []],
    [{ operationalCapital: 1000 }, 'operational', 'operational risk', [/over 30%/]],
    [{ lossAbsorbingAdjustment: -1 }, 'adjustment', 'the adjustment for deferred taxes', [/count twice/]],
  ])('%j stands beside the basic SCR, and is no longer left out', async (given, name, omission, warnings) => {
    const [without, result] = [await run({ guarantee: {} }), await run({ guarantee: {} }, given)];
    const [capital] = Object.values(given);
    expect(result.scr).toBeCloseTo(without.scr + capital, 10);
    expect(result.solvencyRatio).toBe(without.ownFunds0 / result.scr);
    expect(result.standardFormula).toMatchObject({
      modules: { name: 'scr', capital: result.scr, parts: [without.standardFormula.modules, { name, capital }] },
      leftOut: without.standardFormula.leftOut.filter((one) => one !== omission),
    });
    expect(result.warnings.slice(without.warnings.length)).toEqual(warnings.map((one) => expect.stringMatching(one)));
  });
});

describe('on a with-profits fund', () => {
  const savings = fund({ horizon: 10 });

  test('given amounts move the interval, and leave its width', async () => {
    const settings = { secondaries: 64, policyGroups: 1 };
    const { low, high } = (await run({ savings }, settings)).interval;
    const { interval } = await run({ savings }, { ...settings, operationalCapital: 3, lossAbsorbingAdjustment: -8 });
    expect(high).toBeGreaterThan(low);
    expect(interval).toMatchObject({ low: expect.closeTo(low - 5, 9), high: expect.closeTo(high - 5, 9) });
  });

  test('both back ends give the same bits, and nothing is assumed in silence', async () => {
    const result = await run({ savings }, { secondaries: 64 });
    expect(await run({ savings }, { secondaries: 64 }, {}, 'js')).toEqual(result);
    expect(result.projections).toBe(65 + (1 + 6 * 2) * 64 + 14 * 64);
    expect(modulesOf(result).equityType1.loss).toBe(0);
    for (const words of [/creditQuality .* 2 of 2 bonds/, /type1Share/, /symmetricAdjustment/, /operational risk/])
      expect(result.warnings.join('\n')).toMatch(words);
  });

  test('merging small policies with large ones hides a mass lapse, and says so; a table for each mends it', async () => {
    const [large, small] = [point({ count: 10, reserve: 1400 }), point({ count: 600, reserve: 200 })];
    const lapseTables = [...savings.lapseTables, ...savings.lapseTables];
    const outcomeWith = async (other) => {
      const model = fund({ horizon: 10, riskNeutral: NO_VOLATILITY, lapseTables, modelPoints: [large, other] });
      const result = await run({ savings: model }, { secondaries: 64 });
      return { hurts: modulesOf(result).massLapse.loss > 0, warns: /were merged/.test(result.warnings.join()) };
    };
    expect(await outcomeWith(small)).toEqual({ hurts: false, warns: true });
    expect(await outcomeWith({ ...small, lapseTable: 1 })).toEqual({ hurts: true, warns: false });
    expect(await outcomeWith(point({ count: 1, reserve: 140 }))).toEqual({ hurts: true, warns: false });
  });
});

test.each([
  [{ polynomial: { terms: [{ coefficient: 1, powers: [1] }] } }, {}, {}, /factors of a polynomial stand for none/],
  [{ guarantee: {} }, {}, { level: 0.99 }, /level: must be 0.995/],
  [{ guarantee: {} }, { symmetricAdjustment: 2.86 }, {}, /symmetricAdjustment: must be within 0.1/],
  [{ guarantee: {} }, { operationalCapital: -3 }, {}, /operationalCapital: must be at least 0/],
  [{ guarantee: {} }, { lossAbsorbingAdjustment: 8 }, {}, /lossAbsorbingAdjustment: .* must be 0 or negative, got 8/],
  [{ guarantee: {} }, { lossAbsorbingAdjustment: -1000 }, {}, /lossAbsorbingAdjustment: cannot absorb more than/],
  [{ guarantee: {} }, { parameters: { life: { mortality: 0.2 } } }, {}, /life.longevity: is required/],
  [{ guarantee: {} }, { parameters: { spread: { leastDuration: 1, bands: [] } } }, {}, /those of AAA must start/],
  [
    { guarantee: {} },
    { parameters: { correlations: { ...regulation.correlations, marketUp: [1, 1, 0, -1, 0, 0] } } },
    {},
    /marketUp: these correlations cannot hold together/,
  ],
])('what the formula cannot do is refused: %#', async (model, settings, rest, message) => {
  await expect(run(model, settings, rest)).rejects.toThrow(message);
});
