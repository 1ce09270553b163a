import { checked } from '@tailgrid/contracts';
import { fillNormals } from '@tailgrid/numerics';
import fc from 'fast-check';
import { readAccounts, yearlyAccounts } from '../measurements.ts';
import { openingOf } from '../opening.ts';
import { outlookAfter, outlookToday } from '../outlook.ts';
import { FundProjector } from '../projector.ts';
import { savingsModelSchema } from '../savings-model.ts';

export const point = (changes = {}) => ({
  age: 60,
  seniority: 3,
  count: 100,
  reserve: 1000,
  guaranteedRate: 0.01,
  profitSharingRate: 0.9,
  fee: 0.006,
  unitCost: 0.02,
  ...changes,
});

export const NO_VOLATILITY = { rateVolatility: 0, equityVolatility: 0, propertyVolatility: 0 };

/** Every convention that a fund has only if it asks. */
export const OTHER_CONVENTIONS = { expenseRate: 0.003, crediting: { target: 'servedRate', interestOnExits: false } };

/** A small fund with a little of everything. */
export const fund = (changes = {}) =>
  checked(savingsModelSchema, {
    horizon: 25,
    curve: { maturities: [1, 5, 30], rates: [0.01, 0.02, 0.03] },
    mortalityTables: [{ firstAge: 18, qx: Array.from({ length: 93 }, (_, i) => Math.min(0.5, 0.0003 * 1.09 ** i)) }],
    lapseTables: [{ rates: [0.01, 0.02, 0.02, 0.03, 0.08, 0.04] }],
    modelPoints: [point(), point({ age: 45, guaranteedRate: 0.025, term: 12, reserve: 600 })],
    bonds: [
      { nominal: 600, coupon: 0.03, maturity: 4, bookValue: 610, spread: 0.004 },
      { nominal: 700, coupon: 0.025, maturity: 15, bookValue: 680, spread: 0.01 },
    ],
    equity: { marketValue: 250, bookValue: 200, incomeYield: 0.025 },
    property: { marketValue: 150, bookValue: 140, incomeYield: 0.03 },
    cash: 120,
    capitalisationReserve: 10,
    profitSharingReserve: [8, 0, 7, 6, 0, 5, 4, 9],
    riskNeutral: { rateEquityCorrelation: 0.2, ratePropertyCorrelation: -0.1, equityPropertyCorrelation: 0.5 },
    riskFactors: [{ name: 'equity', volatility: 0.2 }],
    ...changes,
  });

export function shocksOf(model, path) {
  const shocks = new Float64Array(4 * model.horizon);
  fillNormals({ seed: 7, purpose: 0, owner: 0 }, path, shocks.length, shocks);
  return shocks;
}

/** What a measurement gives on each of some paths: after a stress, or from today without one. */
export function measure(model, measurement, { stress, paths = 1, backend = 'wasm' } = {}) {
  const opening = openingOf(model);
  const projector = new FundProjector(opening, measurement, backend);
  const outlook = stress ? outlookAfter(opening, stress) : outlookToday(opening);
  const results = [];
  while (results.length < paths) {
    const count = Math.min(projector.capacity, paths - results.length);
    const shocks = Array.from({ length: count }, (_, i) => [...shocksOf(model, results.length + i)]);
    projector.useSecondaries(Float64Array.from(shocks.flat()), count);
    const values = projector.project(outlook);
    const width = values.length / count;
    for (let i = 0; i < count; i++) results.push(values.subarray(i * width, (i + 1) * width));
  }
  return results;
}

export const accountsOf = (model, options = {}) => measure(model, yearlyAccounts, options).map(readAccounts);

const between = (min, max) => fc.noBias(fc.integer({ min: 0, max: 1000 })).map((i) => min + ((max - min) * i) / 1000);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const holding = fc.record({ marketValue: between(0, 400), bookValue: between(0, 400), incomeYield: between(0, 0.05) });

/** Sound and unsound funds alike: negative rates, negative net assets, contracts that all end early. */
export const anyFund = fc
  .record({
    horizon: fc.integer({ min: 1, max: 45 }),
    curve: fc
      .array(between(-0.01, 0.05), { minLength: 3, maxLength: 3 })
      .map((rates) => ({ maturities: [1, 12, 90], rates })),
    modelPoints: fc.array(
      fc.record({
        age: fc.integer({ min: 18, max: 110 }),
        seniority: fc.nat(8),
        count: between(1, 200),
        reserve: between(50, 900),
        guaranteedRate: between(0, 0.04),
        profitSharingRate: fc.constantFrom(0, 0.85, 1),
        fee: between(0, 0.01),
        unitCost: between(0, 0.05),
        term: maybe(fc.integer({ min: 1, max: 30 })),
        guaranteeTerm: maybe(fc.nat(10)),
      }),
      { minLength: 1, maxLength: 5 },
    ),
    bonds: fc.array(
      fc.record({
        nominal: between(10, 700),
        coupon: between(0, 0.06),
        maturity: between(0.1, 30),
        bookValue: between(10, 700),
        spread: between(0, 0.03),
      }),
      { maxLength: 4 },
    ),
    equity: holding,
    property: holding,
    cash: between(1, 300),
    capitalisationReserve: between(0, 30),
    profitSharingReserve: fc.array(between(0, 40), { maxLength: 8 }),
    allocation: maybe(
      fc.constantFrom(
        { bonds: 0.7, equity: 0.2, property: 0.05, cash: 0.05 },
        { bonds: 1, equity: 0, property: 0, cash: 0 },
      ),
    ),
    crediting: fc.record({
      marketTerm: fc.integer({ min: 1, max: 15 }),
      targetSpread: between(-0.01, 0.02),
      financialShare: fc.constantFrom(0.85, 0),
      target: maybe(fc.constantFrom('assetYield', 'servedRate')),
      interestOnExits: fc.constantFrom(undefined, true, false, false),
    }),
    expenseRate: maybe(between(0, 0.01)),
    dynamicLapses: fc.record({ expectedSpread: between(-0.03, 0.03) }),
    taxRate: fc.constantFrom(0, 0.25),
    riskNeutral: fc.record({
      meanReversion: between(0.03, 1),
      rateVolatility: between(0, 0.015),
      rateEquityCorrelation: between(-0.4, 0.4),
      ratePropertyCorrelation: between(-0.4, 0.4),
      equityPropertyCorrelation: between(-0.4, 0.6),
    }),
  })
  .map(fund);

export const anyStress = fc.record(
  {
    rateLevel: between(-0.02, 0.03),
    rateSlope: between(-0.01, 0.01),
    equity: between(0.5, 1.5),
    property: between(0.7, 1.3),
    spread: between(0.3, 3),
    mortality: between(0.5, 3),
    lapse: between(0.2, 20),
    expense: between(0.7, 1.5),
    volatility: between(0.5, 1.5),
  },
  { requiredKeys: [] },
);
