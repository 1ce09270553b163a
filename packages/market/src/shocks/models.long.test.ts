import { betaCdf, Draws, fillNormals, mean } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { blackScholesPut } from '../black-scholes.ts';
import { CorrelationPaths, expectedCorrelation, stationaryVariance } from '../moving-correlation/index.ts';
import { varianceAhead } from './garch.ts';
import { ShockPaths, settledShockModel } from './index.ts';
import { mertonPut } from './jumps.ts';
import { sabrVolatility } from './sabr.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };

/** By path, the move over each interval. */
function movesOf(model, { times, paths, vol = 0.3, stepsPerYear = 52, isPrice = true }) {
  const driver = { vol, stepsPerYear, isPrice, meanReversion: 0 };
  const shocks = new ShockPaths(settledShockModel(model, driver), driver, times, stream);
  const normals = new Float64Array(times.length);
  return Array.from({ length: paths }, (_, path) => {
    fillNormals({ ...stream, owner: 1 }, path, times.length, normals);
    shocks.replace(path, normals);
    return times.map((time, i) => {
      const years = time - (times[i - 1] ?? 0);
      return vol * Math.sqrt(years) * normals[i] - (isPrice ? (vol * vol * years) / 2 : 0);
    });
  });
}

function expectMean(values, expected) {
  const centre = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / values.length);
  expect(error).toBeLessThan(0.05 * Math.abs(expected));
  expect(Math.abs(centre - expected)).toBeLessThan(4 * error);
}

const pricesOf = (model) => movesOf(model, { times: [0.3, 1], paths: 20_000 }).map(([a, b]) => Math.exp(a + b));
const puts = (prices, strike) => prices.map((price) => Math.max(strike - price, 0));

test.each([
  { student: { degreesOfFreedom: 3 } },
  { garch: { alpha: 0.15, beta: 0.8, startingVol: 0.5 } },
  { regimes: { vols: [0.15, 0.6], stayProbabilities: [0.97, 0.9] } },
])('under %j a price is a martingale', (model) => expectMean(pricesOf(model), 1));

test('simulated jumps price puts as Merton’s formula does', () => {
  const jumps = { intensity: 1.5, meanLogJump: -0.1, sdLogJump: 0.15, diffusionVol: 0.2 };
  const prices = pricesOf({ jumps });
  expectMean(prices, 1);
  for (const strike of [0.7, 1]) expectMean(puts(prices, strike), mertonPut(jumps, strike, 1));
});

test('simulated SABR prices puts as Hagan’s formula does', () => {
  const sabr = { beta: 0.5, nu: 0.5, rho: -0.5 };
  const prices = pricesOf({ sabr });
  expectMean(prices, 1);
  for (const strike of [0.6, 1, 1.3]) {
    const volatility = sabrVolatility({ ...sabr, alpha: 0.3 }, 1, strike, 1);
    expectMean(puts(prices, strike), blackScholesPut({ spot: 1, strike, rate: 0, volatility, maturity: 1 }));
  }
});

test('one step is Student’s, even when a date of the grid cuts it in two', () => {
  const moves = movesOf(
    { student: { degreesOfFreedom: 4 } },
    { times: [0.4, 1], paths: 50_000, stepsPerYear: 1, vol: 1, isPrice: false },
  );
  for (const t of [0.5, 4])
    expectMean(
      moves.map(([a, b]) => Number(Math.abs(a + b) * Math.SQRT2 > t)),
      betaCdf(4 / (4 + t * t), 2, 0.5),
    );
});

test('the variance of GARCH follows its forecast', () => {
  const garch = { alpha: 0.1, beta: 0.8, startingVol: 0.6 };
  const moves = movesOf({ garch }, { times: [4.5, 9, 10].map((week) => week / 52), paths: 30_000, isPrice: false });
  expectMean(
    moves.map((move) => 52 * move[2] ** 2),
    varianceAhead({ ...garch, omega: 0.009 }, 0.36, 10),
  );
});

test('fits find the model that made a long history', () => {
  const times = Array.from({ length: 5000 }, (_, i) => (i + 1) / 252);
  const refitted = (model, vol = 0.3) => {
    const [returns] = movesOf(model, { times, paths: 1, stepsPerYear: 252, isPrice: false });
    const [kind] = Object.keys(model);
    return settledShockModel({ [kind]: {} }, { vol, stepsPerYear: 252 }, { returns })[kind];
  };
  // Each margin is about four standard errors.
  expect(Math.abs(refitted({ student: { degreesOfFreedom: 6 } }).degreesOfFreedom - 6)).toBeLessThan(2);
  const garch = refitted({ garch: { alpha: 0.1, beta: 0.85 } });
  expect(Math.abs(garch.alpha - 0.1)).toBeLessThan(0.04);
  expect(Math.abs(garch.beta - 0.85)).toBeLessThan(0.06);
  const jumps = refitted({ jumps: { intensity: 10, meanLogJump: -0.05, sdLogJump: 0.08, diffusionVol: 0.2 } }, 0.359);
  expect(Math.abs(jumps.intensity - 10)).toBeLessThan(4);
  expect(Math.abs(jumps.meanLogJump + 0.05)).toBeLessThan(0.03);
  expect(Math.abs(jumps.diffusionVol - 0.2)).toBeLessThan(0.04);
});

test('a moving correlation stays inside (-1, 1), with the mean and the long-run variance of its law', () => {
  const model = { longRunMean: 0.5, meanReversion: 2, vol: 0.6 };
  const [paths, draws] = [new CorrelationPaths(model, [1, 4]), new Draws(stream)];
  const samples = Array.from({ length: 10_000 }, (_, path) => {
    draws.startPath(path);
    paths.draw(0.2, draws);
    return [...paths.levels, paths.averages[0]];
  });
  expect(samples.flat().every((correlation) => Math.abs(correlation) < 1)).toBe(true);
  expectMean(
    samples.map(([first]) => first),
    expectedCorrelation(model, 0.2, 1),
  );
  expectMean(
    samples.map(([, late]) => (late - 0.5) ** 2),
    stationaryVariance(model),
  );
  expectMean(
    samples.map(([, , average]) => average),
    0.5 - 0.15 * (1 - Math.exp(-2)),
  );
});
