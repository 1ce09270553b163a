import { noMoments, observe, sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cohortsOf } from '../cohorts.ts';
import { ownFundsAtOneYear } from '../measurements.ts';
import { openingOf } from '../opening.ts';
import {
  accountsOf,
  anyFund,
  anyStress,
  fund,
  measure,
  NO_VOLATILITY,
  OTHER_CONVENTIONS,
  point,
  shocksOf,
} from '../testing/funds.ts';
import { scalarFund } from '../testing/scalar-fund.ts';
import { describeValuation, valuationMeasures, valuationToday } from '../valuation/measures.ts';
import { ACCOUNT_LINE_NAMES } from './accounts.ts';

const scenario = fc.option(anyStress, { nil: undefined });
const assetsOf = (model) => sum(Object.values(openingOf(model).marketValues));
const sizeOf = (model) => assetsOf(model) + openingOf(model).reserves;

function valuationOf(model, paths = 1) {
  const opening = openingOf(model);
  const moments = noMoments(valuationMeasures(opening));
  for (const values of measure(model, valuationToday, { paths })) observe(moments, values);
  return { ...describeValuation(opening, moments, 0), ownFunds: moments.means[0] };
}

test('any fund agrees, path by path and line by line, with a scalar version written apart', () => {
  fc.assert(
    fc.property(anyFund, scenario, (model, stress) => {
      for (const [path, years] of accountsOf(model, { stress, paths: 9 }).entries()) {
        const expected = scalarFund(model, stress, shocksOf(model, path));
        const tolerance = 1e-9 * sizeOf(model);
        const misses = expected.flatMap((accounts, year) =>
          Object.entries(accounts)
            .filter(
              ([line, value]) =>
                !(
                  Math.abs(years[year][line] - value) <= (['deflator', 'marketRate'].includes(line) ? 1e-9 : tolerance)
                ),
            )
            .map(([line, value]) => ({ path, year, line, expected: value, got: years[year][line] })),
        );
        expect(misses.slice(0, 3)).toEqual([]);
        expect(years.slice(expected.length).every(({ shareholders }) => shareholders === 0)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('own funds at one year agree with the scalar version to 1e-9 of themselves, and between back ends to the bit', () => {
  const [model, stress] = [fund(), { rateLevel: -0.004, equity: 0.9, mortality: 1.1 }];
  const [wasm, js] = ['wasm', 'js'].map((backend) =>
    measure(model, ownFundsAtOneYear, { stress, paths: 300, backend }),
  );
  expect(js).toEqual(wasm);
  for (const [path, [ownFunds]] of wasm.entries()) {
    const expected =
      sum(scalarFund(model, stress, shocksOf(model, path)).map((year) => year.shareholders * year.deflator)) * 1.01;
    expect(Math.abs(ownFunds / expected - 1)).toBeLessThan(1e-9);
  }
});

describe('nothing leaks: the assets are worth the best estimate, the tax and what shareholders get', () => {
  test('to 1e-9 in any fund without volatility', () => {
    fc.assert(
      fc.property(anyFund, (model) => {
        const { bestEstimate, tax, ownFunds, leakage } = valuationOf({
          ...model,
          riskNeutral: { ...model.riskNeutral, ...NO_VOLATILITY },
        });
        expect(Math.abs(assetsOf(model) - bestEstimate - tax - ownFunds)).toBeLessThan(1e-9 * assetsOf(model));
        expect(Math.abs(leakage)).toBeLessThan(1e-9 * assetsOf(model));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test.each([{}, OTHER_CONVENTIONS])(
    'within three standard errors otherwise, and deflated assets are martingales: %j',
    (conventions) => {
      const model = fund({ taxRate: 0.25, ...conventions });
      const { leakage, leakageStandardError, martingales } = valuationOf(model, 30_000);
      expect(leakageStandardError).toBeLessThan(0.001 * assetsOf(model));
      expect(Math.abs(leakage)).toBeLessThan(3 * leakageStandardError);
      expect(martingales).toHaveLength(4 * 25);
      for (const { mean, standardError } of martingales) {
        expect(standardError).toBeLessThan(0.01);
        expect(Math.abs(mean - 1)).toBeLessThan(4 * standardError);
      }
    },
  );
});

test('the book balance sheet balances, and the law is kept, each year on each path', () => {
  fc.assert(
    fc.property(anyFund, scenario, (model, stress) => {
      const tolerance = 1e-9 * sizeOf(model);
      for (const years of accountsOf(model, { stress, paths: 4 })) {
        for (const [t, year] of years.entries()) {
          const liabilities = year.reserves + year.ppe + year.capitalisationReserve + year.shareCapital;
          expect(Math.abs(year.bookAssets - liabilities)).toBeLessThan(tolerance);
          expect(year.credited).toBeGreaterThanOrEqual(year.guaranteedInterest);
          expect(Math.min(year.ppe, year.capitalisationReserve, year.lapses)).toBeGreaterThan(-tolerance);
          const lastEightYears = sum(years.slice(Math.max(0, t - 7), t + 1).map(({ ppeAllocated }) => ppeAllocated));
          const openingVintages = sum(model.profitSharingReserve.slice(0, Math.max(0, 7 - t)));
          expect(year.ppe).toBeLessThan(lastEightYears + openingVintages + tolerance);
        }
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('one lapse-free contract without profit sharing is worth a sum of zero-coupon prices', () => {
  const model = fund({
    curve: { maturities: [1], rates: [0.03] },
    mortalityTables: [{ firstAge: 60, qx: new Array(30).fill(0.02) }],
    lapseTables: [{ rates: [0] }],
    modelPoints: [point({ guaranteedRate: 0.015, profitSharingRate: 0, unitCost: 0, term: 10 })],
    profitSharingReserve: [],
    crediting: { financialShare: 0, technicalShare: 0 },
    dynamicLapses: { max: 0, min: 0 },
  });
  const payments = Array.from({ length: 10 }, (_, i) => 1000 * 1.015 ** (i + 1) * 0.98 ** i * (i === 9 ? 1 : 0.02));
  const { bestEstimate } = valuationOf({ ...model, riskNeutral: { ...model.riskNeutral, ...NO_VOLATILITY } });
  expect(bestEstimate).toBeCloseTo(sum(payments.map((payment, i) => payment / 1.03 ** (i + 1))), 9);
  for (const years of accountsOf(model, { paths: 5 })) {
    for (const [i, { deaths, maturities, lapses, liquidation }] of years.entries()) {
      expect(deaths + maturities + lapses + liquidation).toBeCloseTo(payments[i] ?? 0, 9);
    }
  }
});

test('a volatility adjustment leaves the assets as they are, lowers the best estimate, and leaks nothing', () => {
  const basic = fund({ riskNeutral: NO_VOLATILITY });
  const curve = { ...basic.curve, rates: basic.curve.rates.map((rate) => rate + 0.002) };
  const [without, withIt] = [basic, { ...basic, curve, basicCurve: basic.curve }].map((model) => valuationOf(model));
  expect(withIt.bonds).toBeCloseTo(without.bonds, 9);
  expect(withIt.bestEstimate).toBeLessThan(without.bestEstimate - 1);
  expect(withIt.leakage).toBeCloseTo(0, 9);
});

test('the usual conventions, spelt out, change no bit', () => {
  const spelt = fund({ expenseRate: 0, crediting: { target: 'assetYield', interestOnExits: true } });
  expect(accountsOf(spelt, { paths: 2 })).toEqual(accountsOf(fund(), { paths: 2 }));
});

describe('without interest on exits', () => {
  test('deaths and lapses are paid the opening reserve, and maturities the year’s rate too', () => {
    const model = fund({
      mortalityTables: [{ firstAge: 60, qx: [0.02, 0.02] }],
      lapseTables: [{ rates: [0.1] }],
      modelPoints: [point(), point({ reserve: 500, term: 1 })],
      ...OTHER_CONVENTIONS,
    });
    const [[first]] = accountsOf(model);
    expect(first.servedRate).toBeGreaterThan(0.01);
    expect(first).toMatchObject({
      deaths: expect.closeTo(30, 10),
      lapses: expect.closeTo(98, 10),
      maturities: expect.closeTo(490 * (1 + first.servedRate), 10),
      reserves: expect.closeTo(882 * (1 + first.servedRate), 10),
      guaranteedInterest: expect.closeTo(0.01 * (490 + 882), 10),
      expenses: expect.closeTo(200 * 0.02 * 1.02 + 0.003 * 1500, 10),
    });
  });

  test('when all lapse at once, the profits and the PPE that is due are paid on winding up', () => {
    const [[first]] = accountsOf(fund({ lapseTables: [{ rates: [1] }], ...OTHER_CONVENTIONS }));
    expect(Object.values(first).every(Number.isFinite)).toBe(true);
    expect(first).toMatchObject({ credited: 0, servedRate: 0, ppe: expect.closeTo(39 + first.policyholdersShare, 10) });
    expect(first.lapses + first.deaths).toBeCloseTo(1600, 9);
    expect(first.liquidation).toBeGreaterThanOrEqual(first.ppe);
  });
});

test('a higher guarantee lowers own funds', () => {
  const ownFunds = [0, 0.01, 0.02, 0.03, 0.04].map(
    (guaranteedRate) => valuationOf(fund({ modelPoints: [point({ guaranteedRate, reserve: 1600 })] }), 500).ownFunds,
  );
  for (let i = 1; i < ownFunds.length; i++) expect(ownFunds[i]).toBeLessThan(ownFunds[i - 1] - 1);
});

test.each([
  ['that are merged again', {}],
  ['that are projected apart', { lapseTable: 1 }],
])('splitting a model point in two halves %s changes nothing', (_how, difference) => {
  const { lapseTables } = fund();
  const withPoints = (modelPoints) => fund({ modelPoints, lapseTables: [...lapseTables, ...lapseTables] });
  const split = withPoints([
    point({ count: 30, reserve: 700, unitCost: 0.055 }),
    point({ count: 70, reserve: 300, unitCost: 0.005, ...difference }),
  ]);
  expect(cohortsOf(split)).toHaveLength(difference.lapseTable ? 2 : 1);
  const [whole, halves] = [withPoints([point()]), split].map((model) =>
    measure(model, ownFundsAtOneYear, { stress: {}, paths: 20 }),
  );
  for (const [path, [ownFunds]] of halves.entries()) expect(ownFunds).toBeCloseTo(whole[path][0], 9);
});

describe('faults met in other tools', () => {
  test('a model point younger than the mortality table is refused by its row', () => {
    expect(() => fund({ modelPoints: [point(), point({ age: 17 })] })).toThrow(
      'modelPoints[1].age: must be within the mortality table, which covers ages 18 to 110, got 17',
    );
  });

  test.each([1, 0.75])(
    'past the end of the table, at %d times its rates, exits equal the opening count',
    (mortality) => {
      const [years] = accountsOf(fund({ horizon: 30, modelPoints: [point({ age: 109 })] }), { stress: { mortality } });
      for (const [t, { policies }] of years.entries()) {
        expect(sum(years.slice(0, t + 1).map(({ exits }) => exits)) + policies).toBeCloseTo(100, 10);
      }
      expect(years.map(({ policies }) => policies > 0).lastIndexOf(true)).toBe(1);
    },
  );

  test('lapses of 100% in the first year leave no flow and no NaN afterwards', () => {
    for (const [first, ...later] of accountsOf(fund({ lapseTables: [{ rates: [1] }] }), { paths: 8 })) {
      expect(first.lapses + first.deaths).toBeCloseTo(1600 + first.credited, 9);
      expect(Object.values(first).every(Number.isFinite)).toBe(true);
      for (const year of later)
        expect(ACCOUNT_LINE_NAMES.filter((line) => year[line] !== 0)).toEqual(['deflator', 'marketRate']);
    }
  });

  test('mortality at 75% with a zero rate shock is mortality at 75% alone', () => {
    const under = (stress) => measure(fund(), ownFundsAtOneYear, { stress, paths: 8 });
    expect(under({ mortality: 0.75, rateLevel: 0, rateSlope: 0 })).toEqual(under({ mortality: 0.75 }));
    expect(under({ mortality: 0.75 })).not.toEqual(under({}));
  });

  test('100,000 model points, four of them distinct, are projected as four', () => {
    const pointsIn = (count) =>
      Array.from({ length: count }, (_, i) => point({ age: 40 + (i % 4), count: 400 / count, reserve: 1600 / count }));
    const [many, four] = [100_000, 4].map((count) => fund({ modelPoints: pointsIn(count) }));
    expect(cohortsOf(many)).toHaveLength(4);
    expect(valuationOf(many, 8).ownFunds).toBeCloseTo(valuationOf(four, 8).ownFunds, 6);
  });
});
