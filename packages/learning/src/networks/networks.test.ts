import { createHash } from 'node:crypto';
import { fillNormals } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gradientError } from '../testing/gradients.ts';
import { descend } from './adam.ts';
import { DenseNetwork, fitNetwork, NetworkModel } from './index.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const normals = (count, path) => {
  const out = new Float64Array(count);
  fillNormals(stream, path, count, out);
  return out;
};
const pointsOf = (count, inputs, first = 100) => Array.from({ length: count }, (_, i) => normals(inputs, first + i));

const units = fc.integer({ min: 1, max: 7 });
const shapes = fc.record({
  inputs: units,
  hidden: fc.array(units, { maxLength: 2 }),
  outputs: units,
  activation: fc.constantFrom('relu', 'tanh', 'sigmoid'),
});

function squaredOutputs(network, cases, precision) {
  const batch = network.batch(cases, precision);
  for (const [unit, values] of batch.values(network.input).entries()) values.set(normals(cases, 10 + unit));
  return (parameters) =>
    batch.differentiate(parameters, () => {
      const outputs = batch.values(network.output);
      for (const [unit, slopes] of batch.gradients(network.output).entries()) slopes.set(outputs[unit]);
      return outputs.flatMap((values) => [...values]).reduce((total, value) => total + (value * value) / 2, 0);
    });
}

describe('a dense network', () => {
  test('computes what plain loops do, whatever its shape', () => {
    const functions = { relu: (x) => Math.max(x, 0), tanh: Math.tanh, sigmoid: (x) => 1 / (1 + Math.exp(-x)) };
    const property = fc.property(shapes, fc.integer({ min: 1, max: 19 }), (shape, count) => {
      const network = new DenseNetwork(shape);
      const parameters = normals(network.layers.size, 0).map((value) => 3 * value);
      const points = pointsOf(count, shape.inputs);
      const columns = network.evaluator(parameters, 5)(points);
      for (const [row, point] of points.entries()) {
        const left = [...parameters];
        const layer = (x, size) =>
          Array.from({ length: size }, () => x.reduce((total, value) => total + value * left.shift(), 0)).map(
            (total) => total + left.shift(),
          );
        const last = shape.hidden.reduce((x, size) => layer(x, size).map(functions[shape.activation]), [...point]);
        for (const [unit, value] of layer(last, shape.outputs).entries())
          expect(columns[unit][row]).toBeCloseTo(value, 10);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test('has the gradient that finite differences give, and nearly the same in single precision', () => {
    const property = fc.property(shapes, fc.constantFrom(1, 3, 8, 13, 128), (shape, cases) => {
      const network = new DenseNetwork(shape);
      const parameters = normals(network.layers.size, 0);
      const double = squaredOutputs(network, cases, 'double');
      expect(gradientError(parameters, double)).toBeLessThan(1e-6);
      const exact = [...double(parameters).gradient];
      const { gradient } = squaredOutputs(network, cases, 'single')(parameters);
      const gaps = exact.map((slope, i) => Math.abs(slope - gradient[i]));
      expect(Math.max(...gaps)).toBeLessThan(1e-4 * Math.max(...exact.map(Math.abs)));
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

test("Adam's steps under a steady gradient are the learning rate, whatever the gradient's size", () => {
  const moved = descend(new Float64Array(3), { steps: 5, learningRate: 0.1, decay: 'none' }, () => [1000, -0.1, 0]);
  for (const [i, expected] of [-0.5, 0.5, 0].entries()) expect(moved[i]).toBeCloseTo(expected, 6);
});

describe('a fitted network', () => {
  const options = {
    hidden: [16, 16],
    activation: 'tanh',
    epochs: 60,
    batchSize: 64,
    learningRate: 0.01,
    stream,
  } as const;
  const truth = ([x, y]) => 1e6 + 100 * (Math.sin(x) + 0.3 * x * y);
  const points = pointsOf(1000, 2);
  const sample = { points, values: points.map(truth) };
  const model = fitNetwork(sample, options);

  test('learns a curved function in its own units', () => {
    const fresh = pointsOf(200, 2, 5000);
    const errors = fresh.map((point) => Math.abs(model.predict(point) - truth(point)));
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(3);
  });

  test('predicts the same bits alone, among others, and rebuilt from its data', () => {
    expect([...new NetworkModel(structuredClone(model.fit)).predictAll(points)]).toEqual(
      points.map((point) => model.predict(point)),
    );
  });

  test('has the same bits on every machine, and others with another seed', () => {
    const digest = ({ fit }) => createHash('sha256').update(fit.parameters).digest('hex').slice(0, 16);
    expect(digest(model)).toMatchInlineSnapshot(`"04fe83fb68a682cb"`);
    expect(digest(fitNetwork(sample, { ...options, stream: { ...stream, seed: 2 } }))).not.toBe(digest(model));
  });

  test('without hidden layers is weighted least squares, and leaves out a weight of 0', () => {
    const weighted = { points: [[0], [0], [1], [9]], values: [0, 4, 5, Number.NaN], weights: [3, 1, 1, 0] };
    const line = fitNetwork(weighted, { ...options, hidden: [], epochs: 1000 });
    expect(line.predict([0])).toBeCloseTo(1, 3);
    expect(line.predict([1])).toBeCloseTo(5, 3);
  });

  test('gives a constant back exactly', () => {
    expect(
      fitNetwork(
        {
          points: [
            [1, 0],
            [1, 2],
            [1, 3],
          ],
          values: [0.1, 0.1, 0.1],
        },
        options,
      ).predict([2, 5]),
    ).toBe(0.1);
  });

  test('refuses what it cannot learn from', () => {
    expect(() => fitNetwork({ points: [], values: [] }, options)).toThrow('at least one observation');
    expect(() => fitNetwork({ points: [[1], [Number.NaN]], values: [1, 2] }, options)).toThrow('observation 1');
    expect(() => fitNetwork(sample, { ...options, epochs: 0 })).toThrow('epochs must be');
    expect(() => fitNetwork(sample, { ...options, hidden: [0] })).toThrow('a layer needs');
    expect(() => fitNetwork(sample, { ...options, epochs: 1, activation: 'relu', learningRate: 1e30 })).toThrow(
      'diverged',
    );
    expect(() => model.predict([1])).toThrow('2 inputs, got 1');
  });
});
