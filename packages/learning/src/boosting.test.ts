import { expect, test } from 'vitest';
import { fitBoosting } from './boosting.ts';
import { scoresOf } from './scores.ts';
import { sampleOf } from './testing/samples.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const step = { points: [[0], [1], [2], [3]], values: [0, 0, 6, 6] };
const predictions = (model, { points }) => points.map((point) => model.predict(point));

test('a leaf is its residuals over its size plus l2', () => {
  expect(predictions(fitBoosting(step, { trees: 1, learningRate: 1, l2: 1 }), step)).toEqual([1, 1, 5, 5]);
});

test('a cut must gain more than gamma', () => {
  // Half of 36 / 3 + 36 / 3.
  const withGamma = (gamma) => fitBoosting(step, { trees: 1, learningRate: 1, l2: 1, gamma }).predict([0]);
  expect([withGamma(11.99), withGamma(12)]).toEqual([1, 3]);
});

test('each tree removes the learning rate of what is left', () => {
  expect(fitBoosting(step, { trees: 10, learningRate: 0.1 }).predict([0])).toBeCloseTo(3 * 0.9 ** 10, 12);
});

test('stopping early gives the model of a shorter fit, subsamples included', () => {
  const sample = sampleOf(([a, b]) => a * b, { count: 50, dimensions: 3 });
  const boosted = (trees) =>
    fitBoosting(sample, { trees, learningRate: 0.3, mostDepth: 2, subsample: { share: 0.5, stream } });
  expect(predictions(boosted(20).stoppedAfter(7), sample)).toEqual(predictions(boosted(7), sample));
});

test('a tree grows on its share of the rows, and never on one of no weight', () => {
  const points = Array.from({ length: 11 }, (_, x) => [x]);
  const sample = {
    points,
    values: points.map(([x]) => (x < 10 ? x : 1e6)),
    weights: points.map(([x]) => Number(x < 10)),
  };
  const model = fitBoosting(sample, { trees: 1, learningRate: 1, subsample: { share: 0.7, stream } });
  expect(new Set(predictions(model, sample)).size).toBe(7);
  expect(model.predict([10])).toBeLessThan(10);
});

test('an interaction is learnt out of sample', () => {
  const [training, fresh] = [1, 2].map((seed) => sampleOf(([a, b]) => a + a * b, { count: 2000, dimensions: 4, seed }));
  const model = fitBoosting(training, {
    trees: 150,
    learningRate: 0.1,
    mostDepth: 4,
    l2: 1,
    subsample: { share: 0.7, stream },
  });
  // The variance is 2, of which no additive model can explain more than 1.
  expect(scoresOf(fresh.values, predictions(model, fresh)).mse).toBeLessThan(0.2);
});
