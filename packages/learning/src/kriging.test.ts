import { mean } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { crossValidate, Kriging } from './index.ts';
import { KrigingSystem } from './kriging-system.ts';
import { normalPoints, sampleOf } from './testing/samples.ts';

const wave = ([x, y]) => Math.sin(x) + 0.3 * y * y;
const errorOf = (model, truth, dimensions) =>
  Math.sqrt(
    mean(
      normalPoints(200, dimensions, 9)
        .map((point) => point.map((x) => x / 2))
        .map((point) => (model.predict(point) - truth(point)) ** 2),
    ),
  );

test('midway between two points, the prediction and its variance are those of the closed form', () => {
  const matern = (r) => (1 + Math.sqrt(5) * r + (5 * r * r) / 3) * Math.exp(-Math.sqrt(5) * r);
  const model = new Kriging({ points: [[-1], [1]], values: [3, 7] }, { lengthScales: [2], variance: 4, nugget: 0.5 });
  expect(model.predict([0])).toBeCloseTo(5, 12);
  expect(model.varianceAt([0])).toBeCloseTo(4 - 8 * matern(0.5) + (4.5 + 4 * matern(1)) / 2, 12);
});

test("a prediction is the sum of the values times their influences, and ignores a value's noise as it grows", () => {
  const sample = sampleOf(wave, { count: 30, dimensions: 2 });
  sample.values[0] += 100;
  const noiseVariances = sample.values.map((_, i) => (i === 0 ? 1e9 : 0));
  const model = new Kriging({ ...sample, noiseVariances }, { lengthScales: [3, 3], variance: 4, nugget: 1e-8 });
  const [point] = sample.points;
  const weighted = model.influenceAt(point).reduce((sum, weight, i) => sum + weight * sample.values[i], 0);
  expect(weighted).toBeCloseTo(model.predict(point), 6);
  expect(Math.abs(model.predict(point) - wave(point))).toBeLessThan(0.2);
});

test("the likelihood's gradient matches finite differences", () => {
  const sample = {
    ...sampleOf(wave, { count: 25, dimensions: 2, noise: 0.2 }),
    noiseVariances: new Array(25).fill(0.01),
  };
  const at = ([a, b, variance, nugget]) => new KrigingSystem(sample, { lengthScales: [a, b], variance, nugget });
  const parameters = [1.5, 3, 2, 0.05];
  const moved = (i, by) => at(parameters.with(i, parameters[i] * Math.exp(by))).logLikelihood;
  for (const [i, slope] of at(parameters).logLikelihoodGradient().entries()) {
    expect(slope).toBeCloseTo((moved(i, 1e-5) - moved(i, -1e-5)) / 2e-5, 5);
  }
});

test('the fit averages unknown noise away, and learns that an input does not matter', () => {
  const model = new Kriging(sampleOf(wave, { count: 120, dimensions: 3, noise: 0.1 }));
  expect(errorOf(model, wave, 3)).toBeLessThan(0.05);
  const [first, , idle] = model.surface.lengthScales;
  expect(idle).toBeGreaterThan(10 * first);
});

test('repeated points and constant values are no trouble', () => {
  const points = [...normalPoints(10, 2, 1), ...normalPoints(10, 2, 1)];
  expect(new Kriging({ points, values: points.map(() => 1e9) }).predict([0.3, 5])).toBe(1e9);
  expect(new Kriging({ points, values: points.map(wave) }).predict(points[0])).toBeCloseTo(wave(points[0]), 4);
});

test('cross-validation predicts each point once, by a model that has not seen it', () => {
  const points = Array.from({ length: 23 }, (_, i) => [i]);
  const learn = (seen) => ({ predict: ([i]) => (seen.values.includes(i) ? -1 : seen.values.length) });
  const predictions = crossValidate(learn, { points, values: points.flat() }, 5, { seed: 1, purpose: 0, owner: 0 });
  expect([...predictions].sort()).toEqual([...new Array(15).fill(18), ...new Array(8).fill(19)]);
});
