import { mean } from '@tailgrid/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { referenceBook } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { fitForest } from './forest.ts';
import { sampleOf } from './testing/samples.ts';
import { fitTree } from './tree.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };

function reference(id) {
  const { datasets, cases } = referenceBook('nmrf');
  const { xTrain, yTrain, xTest } = datasets.regression;
  return { ...cases.find((one) => one.id === id), sample: { points: xTrain, values: yTrain }, xTest };
}

const worstGap = (model, points, values) => Math.max(...points.map((x, i) => Math.abs(model.predict(x) - values[i])));

const anySample = fc
  .array(fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 60 })
  .map((rows) => ({ points: rows.map((row) => row.slice(1)), values: rows.map(([value]) => value) }));

test.skipIf(withoutShared).each(['tree.depth1', 'tree.depth3'])('%s predicts as scikit-learn does', (id) => {
  const { inputs, expected, tolerance, sample, xTest } = reference(id);
  const tree = fitTree(sample, { mostDepth: inputs.maxDepth, leastLeaf: inputs.minLeaf });
  expect(tree.inputs[0]).toBe(expected.rootFeatureFromZero);
  expect(tree.values[0]).toBeCloseTo(expected.rootThreshold, 9);
  expect(worstGap(tree, xTest, expected.testPredictions)).toBeLessThan(tolerance.abs);
});

test.skipIf(withoutShared)('a forest predicts as scikit-learn does', () => {
  const { inputs, expected, tolerance, sample, xTest } = reference('forest');
  const forest = fitForest(sample, { trees: inputs.trees, inputsPerSplit: inputs.featuresPerSplit, stream });
  expect(worstGap(forest, xTest, expected.testPredictions)).toBeLessThan(tolerance.abs);
});

test('one cut leaves the least squared error of any', () => {
  const squares = (values) => values.reduce((total, value) => total + (value - mean(values)) ** 2, 0);
  const check = ({ points, values }) => {
    const errorAt = (input, cut) =>
      squares(values.filter((_, i) => points[i][input] <= cut)) +
      squares(values.filter((_, i) => points[i][input] > cut));
    const least = Math.min(...points.flatMap((point) => point.map((cut, input) => errorAt(input, cut))));
    const stump = fitTree({ points, values }, { mostDepth: 1 });
    expect(values.reduce((total, value, i) => total + (value - stump.predict(points[i])) ** 2, 0)).toBeCloseTo(
      least,
      8,
    );
  };
  fc.assert(fc.property(anySample, check), { seed: 1 });
});

test('a weight of two counts as the observation given twice, and one of zero as none', () => {
  const { points, values } = sampleOf(([x, y]) => x * y, { count: 90, dimensions: 2, noise: 1 });
  const rows = points.flatMap((_, row) => new Array(row % 3).fill(row));
  const weighted = fitTree({ points, values, weights: points.map((_, row) => row % 3) }, { mostDepth: 4 });
  const repeated = fitTree(
    { points: rows.map((i) => points[i]), values: rows.map((i) => values[i]) },
    { mostDepth: 4 },
  );
  for (const point of points) expect(weighted.predict(point)).toBeCloseTo(repeated.predict(point), 12);
});

test('ties go to the lowest input, then the lowest cut', () => {
  const tree = fitTree({ points: [0, 1, 2].map((x) => [x, x]), values: [0.1, 0.7, 0.1] });
  expect([tree.inputs[0], tree.values[0]]).toEqual([0, 0.5]);
});

test('a full tree gives back its sample, even far from zero and between neighbouring doubles', () => {
  const { points, values } = sampleOf(([x]) => 1e9 + x, { count: 300, dimensions: 2 });
  expect(worstGap(fitTree({ points, values }), points, values)).toBe(0);
  const close = [[1 + Number.EPSILON], [1 + 2 * Number.EPSILON]];
  expect(worstGap(fitTree({ points: close, values: [0, 1] }), close, [0, 1])).toBe(0);
});

test('with more values than bins, a step is still found within a bin of its place', () => {
  const points = Array.from({ length: 20_000 }, (_, i) => [i]);
  const tree = fitTree({ points, values: points.map(([x]) => Number(x > 12_345)) }, { mostDepth: 1 });
  expect(Math.abs(tree.values[0] - 12_345.5)).toBeLessThan(20);
});

test('a forest never predicts outside the range of its sample', () => {
  const check = (sample, point) => {
    const predicted = fitForest(sample, { trees: 4, inputsPerSplit: 1, stream }).predict(point);
    expect(predicted).toBeGreaterThanOrEqual(Math.min(...sample.values) - 1e-12);
    expect(predicted).toBeLessThanOrEqual(Math.max(...sample.values) + 1e-12);
  };
  const anyPoint = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 3, maxLength: 3 });
  fc.assert(fc.property(anySample, anyPoint, check), { seed: 1 });
});

test('a forest grown in parts has the trees of one grown whole, and another seed has others', () => {
  const sample = sampleOf(([x, y]) => x + y, { count: 40, dimensions: 3 });
  const treesOf = (options) => fitForest(sample, { stream, inputsPerSplit: 2, ...options }).trees;
  expect([...treesOf({ trees: 2 }), ...treesOf({ trees: 3, firstTree: 2 })]).toEqual(treesOf({ trees: 5 }));
  expect(treesOf({ trees: 1, stream: { ...stream, seed: 2 } })).not.toEqual(treesOf({ trees: 1 }));
});

test('a value that is not a number is refused, with its place', () => {
  expect(() => fitTree({ points: [[1], [Number.NaN]], values: [1, 2] })).toThrow('input 0 of observation 1 is NaN');
  expect(() => fitTree({ points: [[1], [2]], values: [1, Number.NaN] })).toThrow('observation 1 has the value NaN');
});
