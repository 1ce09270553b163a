import { sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAccounts, yearlyAccounts } from '../measurements.ts';
import { openingOf } from '../opening.ts';
import { outlookToday } from '../outlook.ts';
import { FundProjector } from '../projector.ts';
import { anyFund, fund, NO_VOLATILITY, point, shocksOf } from '../testing/funds.ts';
import { policyGroups } from './policy-groups.ts';
import { openingAfter } from './shocked-opening.ts';

const after = (model, shock, reaches = () => true) => openingAfter(openingOf(model), shock, reaches);

function accountsFrom(opening) {
  const projector = new FundProjector(opening, yearlyAccounts, 'js');
  projector.useSecondaries(shocksOf(opening.model, 0), 1);
  return readAccounts(projector.project(outlookToday(opening)));
}

const anyShock = fc.constantFrom(
  { kind: 'rates', move: (maturity) => 0.02 / maturity },
  { kind: 'equity', type: 2, fall: 0.49 },
  { kind: 'property', fall: 0.25 },
  { kind: 'spread', fall: (_quality, duration) => Math.min(1, 0.075 * duration) },
  { kind: 'expenses', rise: 0.1, extraInflation: 0.01 },
  { kind: 'mortality', scale: 1.15, addedInFirstYear: 0.0015 },
  { kind: 'lapses', scale: 0.5, mostFall: 0.2 },
  { kind: 'massLapse', share: 0.4 },
  { kind: 'massLapse', share: 0.95 },
);

test('after any shock, the books still balance and nothing leaks', () => {
  fc.assert(
    fc.property(anyFund, anyShock, (model, shock) => {
      const calm = { ...model, riskNeutral: { ...model.riskNeutral, ...NO_VOLATILITY } };
      const opening = after(calm, shock, (cohort) => cohort !== 1);
      const years = accountsFrom(opening);
      const assets = sum(Object.values(opening.marketValues));
      const tolerance = 1e-9 * (Math.abs(assets) + opening.reserves);
      const outgo = years.map(
        (y) => y.deflator * (y.deaths + y.maturities + y.lapses + y.liquidation + y.expenses + y.tax + y.shareholders),
      );
      expect(Math.abs(sum(outgo) - assets)).toBeLessThan(tolerance);
      for (const { bookAssets, reserves, ppe, capitalisationReserve, shareCapital } of years)
        expect(Math.abs(bookAssets - reserves - ppe - capitalisationReserve - shareCapital)).toBeLessThan(tolerance);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a mass lapse pays the leavers at once, and realises that share of the gains in the first year', () => {
  const model = fund({ bonds: [], property: undefined, cash: 500, equity: { marketValue: 1500, bookValue: 1300 } });
  const opening = after(model, { kind: 'massLapse', share: 0.4 }, (cohort) => cohort === 0);
  expect(opening.reserves).toBe(1200);
  expect(opening.marketValues).toEqual({ bonds: 0, property: 0, equity: 1200, cash: 400 });
  expect(opening.realisedGains).toEqual({ bonds: 0, property: 0, equity: 40 });
});

test('a spread shock takes its share of the price, at the modified duration of the bond', () => {
  const bond = { nominal: 100, coupon: 0.05, maturity: 10, bookValue: 100, creditQuality: 'BBB' };
  const model = fund({ curve: { maturities: [1], rates: [0.05] }, bonds: [bond, { ...bond, modifiedDuration: 3 }] });
  const parDuration = (1 - 1.05 ** -10) / 0.05;
  const { marketValues } = after(model, { kind: 'spread', fall: (_quality, duration) => duration / 100 });
  expect(marketValues.bonds).toBeCloseTo(200 - parDuration - 3, 9);
});

test.each([
  [0.1, 1.5, 0.15],
  [0.8, 1.5, 1],
  [0.1, 0.5, 0.05],
  [0.6, 0.5, 0.4],
])('a lapse rate of %d, times %d, is %d: never above 1, nor down by more than 20 points', (rate, scale, expected) => {
  const model = fund({ modelPoints: [point()], lapseTables: [{ rates: [rate] }] });
  const [{ policies }] = accountsFrom(after(model, { kind: 'lapses', scale, mostFall: 0.2 }));
  expect(policies).toBeCloseTo(100 * (1 - 0.0003 * 1.09 ** 42) * (1 - expected), 10);
});

test('a catastrophe adds deaths in the first year only', () => {
  const model = fund({
    modelPoints: [point()],
    lapseTables: [{ rates: [0] }],
    dynamicLapses: { max: 0, min: 0 },
    mortalityTables: [{ firstAge: 58, qx: [0.5, 0.5, 0.01, 0.02, 1] }],
  });
  const years = accountsFrom(after(model, { kind: 'mortality', scale: 1, addedInFirstYear: 0.0015 }));
  expect(years.slice(0, 3).map(({ policies }) => policies)).toEqual(
    [98.85, 98.85 * 0.98, 0].map((n) => expect.closeTo(n, 9)),
  );
});

test('groups hold every cohort once, and keep like guarantees together', () => {
  const modelPoints = Array.from({ length: 12 }, (_, i) => point({ age: 40 + i, guaranteedRate: (i % 3) / 100 }));
  expect(policyGroups(openingOf(fund({ modelPoints })).cohorts, 3)).toEqual([
    [0, 3, 6, 9],
    [1, 4, 7, 10],
    [2, 5, 8, 11],
  ]);
  expect(policyGroups(openingOf(fund({ modelPoints })).cohorts, 12)).toHaveLength(12);
});
