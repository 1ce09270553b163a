import { checked } from '@tailgrid/contracts';
import { compile } from '@tailgrid/kernel';
import { fillNormals, noMoments, normalCdf, observe, standardError } from '@tailgrid/numerics';
import { sampleCorrelation } from '@tailgrid/numerics/dependence';
import { expect, test } from 'vitest';
import { blackScholesPut } from './black-scholes.ts';
import { discountFactor, yearlyDiscountFactors } from './curve.ts';
import { HullWhite } from './hull-white.ts';
import { riskNeutralMarketSchema } from './risk-neutral-market.ts';
import { forwardScenario, parRate, rowsAndColumns, yearEndOf } from './scenario-table.ts';
import { secondaryGenerator, secondaryWarnings, shocksPerYear } from './secondary-generator.ts';

const curve = { maturities: [1, 5, 20], rates: [-0.006, 0.01, 0.03] };
const price = (years) => discountFactor(curve, years);
const YEARS = 10;

/** Each path's values of `payoff` at each year end. */
function simulate(market, paths, payoff, uncertainty = {}) {
  const shape = { longestTerms: new Array(YEARS).fill(10) };
  const options = { backend: 'wasm', capacity: paths };
  const reader = compile(options, (k) => {
    const tables = {
      forwards: k.shared(...rowsAndColumns(shape)),
      deviations: k.input(...rowsAndColumns(shape)),
      values: k.output(YEARS),
    };
    k.loop(0, YEARS, (year) =>
      tables.values.set(year, payoff(yearEndOf(tables.forwards, tables.deviations, year, shape))),
    );
    return tables;
  });
  const riskNeutral = checked(riskNeutralMarketSchema, market);
  const shocks = new Float64Array(paths * YEARS * shocksPerYear(riskNeutral));
  fillNormals({ seed: 3, purpose: 0, owner: 0 }, 0, shocks.length, shocks);
  const generator = secondaryGenerator({ riskNeutral, curve }, shape, options);
  generator.setShocks(shocks, paths);
  generator.generateInto(reader, reader.tables.deviations, { settledYears: 0, volatilityScale: 1, ...uncertainty });
  reader.setShared(reader.tables.forwards, forwardScenario(shape, yearlyDiscountFactors(curve, YEARS + 10)));
  reader.run(paths);
  const values = reader.getPaths(reader.tables.values, paths);
  return Array.from({ length: paths }, (_, path) => values.subarray(path * YEARS, (path + 1) * YEARS));
}

function expectMean(paths, year, expected) {
  const moments = noMoments(YEARS);
  for (const values of paths) observe(moments, values);
  const error = standardError(moments, year - 1);
  expect(error).toBeLessThan(0.01 * expected);
  expect(Math.abs(moments.means[year - 1] - expected)).toBeLessThan(4 * error);
}

test('a curve gives its own rates back, with flat forwards between and beyond them', () => {
  expect(price(0)).toBe(1);
  expect(price(5)).toBeCloseTo(1.01 ** -5, 14);
  expect(price(3)).toBeCloseTo(Math.sqrt(price(1) * price(5)), 14);
  expect(price(35) / price(20)).toBeCloseTo(price(20) / price(5), 14);
});

test('on a sloped curve, Hull-White gives the curve exactly at no volatility, and positive deflators at 5%', () => {
  const [deflators] = simulate({ rateVolatility: 0 }, 1, (market) => market.deflator);
  expect([...deflators]).toEqual([...yearlyDiscountFactors(curve, YEARS).subarray(1)]);
  const wild = simulate({ rateVolatility: 0.05 }, 40_000, (market) => market.deflator);
  expect(wild.every((path) => path.every((deflator) => deflator > 0 && deflator < Infinity))).toBe(true);
  expectMean(wild, YEARS, price(YEARS));
});

test.each([
  { meanReversion: 0.1, settledYears: 0, volatilityScale: 1 },
  { meanReversion: 0, settledYears: 1, volatilityScale: 1.5 },
  { meanReversion: 1.5, settledYears: 0, volatilityScale: 3 },
])("a put on a zero-coupon bond has Jamshidian's price: %j", ({ meanReversion: a, ...uncertainty }) => {
  const strike = price(12) / price(7);
  const sigma = 0.01 * uncertainty.volatilityScale;
  const time = 7 - uncertainty.settledYears;
  const deviation =
    a === 0
      ? sigma * 5 * Math.sqrt(time)
      : (sigma * (1 - Math.exp(-5 * a)) * Math.sqrt((1 - Math.exp(-2 * a * time)) / (2 * a))) / a;
  const put = (market) => market.zeroCoupon(5).neg().add(strike).max(0).mul(market.deflator);
  const paths = simulate({ meanReversion: a, rateVolatility: 0.01 }, 40_000, put, uncertainty);
  expectMean(paths, 7, price(12) * (2 * normalCdf(deviation / 2) - 1));
});

test('a put on equity has the price of Black and Scholes', () => {
  expect(blackScholesPut({ spot: 100, strike: 100, rate: 0.05, volatility: 0.2, maturity: 1 })).toBeCloseTo(
    5.573526,
    6,
  );
  const put = (market) => market.equityReturn.complement().max(0).mul(market.deflator);
  const expected = blackScholesPut({ spot: 1, strike: 1, rate: Math.log(0.994), volatility: 0.25, maturity: 1 });
  expectMean(simulate({ rateVolatility: 0, equityVolatility: 0.25 }, 40_000, put), 1, expected);
});

const LIBOR = { a: 0, b: 0, c: 0, d: 0.08, theta: 1, kappa: 0 };

test.each([
  { g2: { a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6 } },
  { g2: { a: 0.13, sigma: 0.009, b: 0.055, eta: 0.016, rho: -1 } },
  { ddlmm: { ...LIBOR, phiMax: 2 } },
])('equity has its correlation with the ten-year rate: %j', (rates) => {
  const firstYear = (payoff) =>
    simulate({ rates, rateEquityCorrelation: 0.6 }, 2000, payoff).map(([value]) => Math.log(value));
  const [[, withPrice]] = sampleCorrelation([
    firstYear((market) => market.equityReturn.mul(market.deflator)),
    firstYear((market) => market.zeroCoupon(10)),
  ]);
  expect(-withPrice).toBeCloseTo(0.6, 1);
});

test('secondaries whose forward rates would meet their cap get a warning', () => {
  const warningsOn = (ddlmm) =>
    secondaryWarnings(
      { riskNeutral: checked(riskNeutralMarketSchema, { rates: { ddlmm } }), curve },
      { longestTerms: new Array(20).fill(10) },
    );
  expect(warningsOn(LIBOR)).toEqual([]);
  expect(warningsOn({ ...LIBOR, d: 0.4, shift: 0.01 })).toEqual([expect.stringMatching(/of 200 trial paths.* 100%/)]);
});

test('a bond at the par rate is worth its nominal', () => {
  const [[rate]] = simulate({ rateVolatility: 0 }, 1, (market) => parRate(market, 3));
  expect((rate * (price(2) + price(3) + price(4)) + price(4)) / price(1)).toBeCloseTo(1, 14);
});

test('the variance of the integrated rate is smooth as mean reversion vanishes', () => {
  const variance = (meanReversion) => new HullWhite({ meanReversion, sigma: 1 }).integralVariance(10);
  expect(variance(0)).toBeCloseTo(1000 / 3, 11);
  expect(variance(1e-9)).toBeCloseTo(1000 / 3 - 2.5e-6, 11);
  expect(variance(0.05 - 1e-15)).toBeCloseTo(variance(0.05), 10);
});

test('correlations that cannot hold together are refused, with the nearest that can', () => {
  const market = { rateEquityCorrelation: 1, ratePropertyCorrelation: 0, equityPropertyCorrelation: 1 };
  expect(() => checked(riskNeutralMarketSchema, market)).toThrow(
    /rateEquityCorrelation 0\.760\d, ratePropertyCorrelation 0\.157\d/,
  );
});
