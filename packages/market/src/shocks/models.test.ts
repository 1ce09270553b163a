import { Draws, fillNormals, mean, normalCdf, Sobol, sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { testCases } from '../../../../test/support/reference.ts';
import { blackScholesPut } from '../black-scholes.ts';
import { Bootstrap, between, interpolated } from '../curve-model/index.ts';
import { bestSchedule, costOfSchedule, evenSchedule } from '../margin-schedule/index.ts';
import { expectedCorrelation, stationaryVariance } from '../moving-correlation/index.ts';
import { SobolPaths } from '../sobol-paths/index.ts';
import { filterGarch, fitGarch, garchKurtosis, longRunVariance, varianceAhead } from './garch.ts';
import { ShockPaths, settledShockModel } from './index.ts';
import { mertonPut, mertonQuantile } from './jumps.ts';
import { filterRegimes, fitRegimes, stationaryProbability } from './regimes.ts';
import { sabrVolatility } from './sabr.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const daily = { vol: 0.3, stepsPerYear: 252 };

testCases('exposure', 'garch.filter', ({ returns, ...model }) => {
  const filtered = filterGarch(model, returns);
  return {
    ...filtered,
    longRunVariance: longRunVariance(model),
    varianceTenStepsAhead: varianceAhead(model, filtered.nextVariance, 10),
    kurtosis: garchKurtosis(model),
  };
});
testCases('exposure', 'garch.fit', ({ returns }) => {
  const model = fitGarch(returns);
  return { ...model, ...filterGarch(model, returns) };
});
testCases('exposure', 'regime.filter', ({ returns, ...model }) => {
  const { logLikelihood, filtered } = filterRegimes(model, returns);
  const both = (first) => [first, 1 - first];
  return {
    logLikelihood,
    stationary: both(stationaryProbability(model.stayProbabilities)),
    lastFiltered: both(filtered.at(-1)),
  };
});
testCases(
  'exposure',
  'merton',
  ({ spot, strike, rate, dividendYield, vol, maturity, jumpIntensity, levels, ...jump }) => {
    const model = { ...jump, intensity: jumpIntensity, diffusionVol: vol };
    const forward = spot * Math.exp((rate - dividendYield) * maturity);
    return {
      call: Math.exp(-rate * maturity) * (forward * mertonPut(model, strike / forward, maturity) + forward - strike),
      spotQuantiles: levels.map((level) => forward * mertonQuantile(model, level, maturity)),
    };
  },
);
testCases('exposure', 'sabr', ({ forward, expiry, strikes, ...model }) => ({
  lognormalVol: strikes.map((strike) => sabrVolatility(model, forward, strike, expiry)),
}));
testCases('exposure', 'correlation.jacobi', ({ rho0, rhoBar, kappa, xi, time }) => {
  const model = { longRunMean: rhoBar, meanReversion: kappa, vol: xi };
  return { mean: expectedCorrelation(model, rho0, time), stationaryVariance: stationaryVariance(model) };
});
testCases('exposure', 'sobol', ({ dimensions, firstIndex, count }) => ({
  points: Array.from({ length: count }, (_, i) =>
    new Sobol(dimensions).wordsAt(firstIndex + i).map((word) => word / 2 ** 32),
  ),
}));
testCases('exposure', 'marginSchedule', ({ dailyVariances, calls }) => {
  const problem = { dailyVariances, objective: 'averageEe' };
  const callDays = bestSchedule(problem, calls);
  return { callDays, averageEe: costOfSchedule(problem, callDays), averageEeWithoutCalls: costOfSchedule(problem, []) };
});

describe('shock models', () => {
  const normalInDisguise = [
    { garch: { alpha: 0, beta: 0 } },
    { jumps: { intensity: 0, meanLogJump: -0.1, sdLogJump: 0.2 } },
    { regimes: { vols: [0.3, 0.3], stayProbabilities: [0.9, 0.5] } },
    { sabr: { nu: 0, rho: 0.5 } },
  ];

  test.each(normalInDisguise)('%j gives back the normal shocks, path by path and on any grid', (model) =>
    fc.assert(
      fc.property(
        fc.uniqueArray(fc.integer({ min: 1, max: 730 }), { minLength: 1, maxLength: 8 }),
        fc.boolean(),
        (days, isPrice) => {
          const times = days.sort((a, b) => a - b).map((day) => day / 365);
          const driver = { ...daily, isPrice, meanReversion: isPrice ? 0 : 2.5 };
          const normals = new Float64Array(times.length);
          fillNormals({ ...stream, owner: 1 }, 0, times.length, normals);
          const replaced = normals.slice();
          new ShockPaths(settledShockModel(model, daily), driver, times, stream).replace(0, replaced);
          expect([...replaced]).toEqual([...normals].map((z) => expect.closeTo(z, 10)));
        },
      ),
      { seed: 1, numRuns: 20 },
    ),
  );

  test('EM never lowers the likelihood, and finds the regimes that made the returns', () => {
    const draws = new Draws(stream);
    let regime = 0;
    const returns = Array.from({ length: 3000 }, () => {
      if (draws.uniform() > [0.98, 0.94][regime]) regime = 1 - regime;
      return [0.1, -0.3][regime] + [1, 3][regime] * draws.normal();
    });
    const { model, logLikelihoods } = fitRegimes(returns);
    const truth = { means: [0.1, -0.3], sds: [1, 3], stayProbabilities: [0.98, 0.94] };
    expect(logLikelihoods).toEqual(logLikelihoods.toSorted((a, b) => a - b));
    // Twice the gain over the truth is chi-squared with six degrees of freedom.
    const gain = filterRegimes(model, returns).logLikelihood - filterRegimes(truth, returns).logLikelihood;
    expect(gain).toBeGreaterThan(0);
    expect(2 * gain).toBeLessThan(27.9);
  });

  test('a smile gives back the parameters of SABR', () => {
    const moneyness = [0.7, 0.85, 1, 1.15, 1.3];
    const vols = moneyness.map((strike) =>
      sabrVolatility({ alpha: 0.25, beta: 0.5, nu: 0.8, rho: -0.4 }, 1, strike, 2),
    );
    const { sabr } = settledShockModel({ sabr: { beta: 0.5 } }, daily, { smile: { expiry: 2, moneyness, vols } });
    expect([sabr.startingVol, sabr.beta, sabr.nu, sabr.rho]).toEqual(
      [0.25, 0.5, 0.8, -0.4].map((x) => expect.closeTo(x, 5)),
    );
  });

  test('a smile that a model cannot follow is not passed off as fitted', () => {
    const smile = { expiry: 1, moneyness: [0.8, 0.9, 1, 1.1, 1.2], vols: [0.2, 0.3, 0.2, 0.3, 0.2] };
    expect(() => settledShockModel({ sabr: {} }, daily, { smile })).toThrow('cannot fit the smile');
  });

  test('jumps fitted to a skew price its options', () => {
    const smile = { expiry: 1, moneyness: [0.8, 0.9, 1, 1.1, 1.2], vols: [0.262, 0.243, 0.228, 0.217, 0.209] };
    const { jumps } = settledShockModel({ jumps: {} }, daily, { smile });
    for (const [i, strike] of smile.moneyness.entries()) {
      const quoted = blackScholesPut({ spot: 1, strike, rate: 0, volatility: smile.vols[i], maturity: 1 });
      expect(mertonPut(jumps, strike, 1)).toBeCloseTo(quoted, 3);
    }
  });
});

describe('margin schedules', () => {
  test('constant variance gives equal spacing', () => {
    for (const objective of ['averageEe', 'peakPfe'])
      expect(bestSchedule({ dailyVariances: new Array(20).fill(2), objective, level: 0.99 }, 3)).toEqual([5, 10, 15]);
    expect(evenSchedule(20, 3)).toEqual([5, 10, 15]);
  });

  test('no pair of call days beats the best', () =>
    fc.assert(
      fc.property(
        fc.array(fc.nat(50), { minLength: 3, maxLength: 12 }),
        fc.constantFrom('averageEe', 'peakPfe'),
        fc.nat(4),
        (dailyVariances, objective, lagDays) => {
          const problem = { dailyVariances, objective, level: 0.99, lagDays };
          const days = [...dailyVariances.keys()].slice(1);
          const costs = days.flatMap((a) => days.filter((b) => b > a).map((b) => costOfSchedule(problem, [a, b])));
          expect(costOfSchedule(problem, bestSchedule(problem, 2))).toBeCloseTo(Math.min(...costs), 10);
        },
      ),
      { seed: 1 },
    ));
});

test('Sobol paths have independent standard normal steps on an uneven grid, past the last dimension too', () => {
  const times = Array.from({ length: 20 }, (_, i) => (i + 1) ** 2 / 100);
  const paths = new SobolPaths(2, times, 128, stream);
  const samples = Array.from({ length: 2048 }, (_, path) => {
    const normals = new Float64Array(40);
    paths.fill(path, [normals.subarray(0, 20), normals.subarray(20)]);
    return normals;
  });
  for (let i = 0; i < 40; i++) {
    for (let j = 0; j <= i; j++)
      expect(Math.abs(mean(samples.map((z) => z[i] * z[j])) - Number(i === j))).toBeLessThan(
        5 * Math.sqrt((1 + Number(i === j)) / 2048),
      );
  }
  const ends = samples.map((z) =>
    normalCdf(sum(times.map((time, i) => z[i] * Math.sqrt(time - (times[i - 1] ?? 0)))) / 2),
  );
  expect(ends.filter((u) => u < 0.25).length).toBe(512);
});

test('a bootstrapped curve reprices its deposits and swaps, negative rates included', () => {
  const [tenors, rates] = [
    [0.25, 1, 3, 10],
    [-0.005, -0.002, 0.01, 0.03],
  ];
  const bootstrap = new Bootstrap(tenors, 'par');
  const logDiscounts = new Float64Array(bootstrap.terms.length);
  bootstrap.logDiscounts(rates, logDiscounts);
  const discount = (term) => Math.exp(interpolated(logDiscounts, between(bootstrap.terms, term)));
  const parRate = (years) => (1 - discount(years)) / sum(Array.from({ length: years }, (_, i) => discount(i + 1)));
  expect([(1 / discount(0.25) - 1) * 4, ...[1, 2, 3, 10].map(parRate)]).toEqual(
    [-0.005, -0.002, 0.004, 0.01, 0.03].map((rate) => expect.closeTo(rate, 13)),
  );
  expect(discount(12) / discount(11)).toBeCloseTo(discount(10) / discount(9), 13);
});
