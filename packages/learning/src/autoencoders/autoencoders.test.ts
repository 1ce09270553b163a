import { fillNormals, mean, sum } from '@tailgrid/numerics';
import { describe, expect, test } from 'vitest';
import { principalComponents } from '../components/index.ts';
import { descend } from '../networks/adam.ts';
import { Batch, setCase } from '../networks/batch.ts';
import { Graph, split } from '../networks/graph.ts';
import { Layers } from '../networks/layers.ts';
import { RecurrentNetwork } from '../networks/recurrent.ts';
import { gradientError } from '../testing/gradients.ts';
import { AutoencoderNetwork, fitAutoencoder } from './index.ts';
import { divergence, logLikelihood } from './losses.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const normals = (count, path) => {
  const out = new Float64Array(count);
  fillNormals(stream, path, count, out);
  return out;
};
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('a recurrent network', () => {
  /** The last state, and the gradient of the sum of its outputs. */
  function lastState(shape, sequence, parameters) {
    const [layers, graph] = [new Layers(), new Graph()];
    const input = graph.input(sequence.length);
    const { output, memory } = new RecurrentNetwork(layers, { inputs: 1, ...shape })
      .unroll(graph, split(input, sequence.length))
      .at(-1);
    const batch = new Batch(graph, { cases: 1, parameters: layers.size, precision: 'double' });
    setCase(batch.values(input), 0, sequence);
    const { gradient } = batch.differentiate(Float64Array.from(parameters), () =>
      sum(batch.gradients(output).map((slopes) => slopes.fill(1)[0])),
    );
    const [outputs, memories] = [output, memory].map((signal) => batch.values(signal).map(([value]) => value));
    return { outputs, memories, gradient: [...gradient] };
  }

  test('an LSTM has the state and the gradient that complex steps give', () => {
    const weights = [
      [-0.35, 0.96, 0.6],
      [-0.14, 0.11, -0.26],
      [-0.48, -0.5, -0.13],
      [0.82, 0.34, -1],
      [0.14, -0.74, 0.4],
      [-0.49, 0.6, 0.51],
      [0.11, -0.56, -0.54],
      [-0.55, -0.2, -0.94],
    ];
    const biases = [0.41, 0.08, 0.2, -0.27, -0.27, -0.78, -0.66, -0.05];
    const { outputs, memories, gradient } = lastState(
      { cell: 'lstm', hidden: 2 },
      [0.73, 0.1, -0.71, -0.69],
      [...weights.flat(), ...biases],
    );
    expect(outputs).toEqual(near([-0.163573756632, -0.309194196498], 9));
    expect(memories).toEqual(near([-0.463412655648, -0.512702073735], 9));
    expect(gradient.slice(-8)).toEqual(
      near(
        [
          -0.0594053568462, -0.189850776399, -0.0390716950361, -0.129986550249, 0.361558566287, 0.407585997492,
          -0.102997162032, -0.183893921495,
        ],
        9,
      ),
    );
  });

  test('truncation keeps the values, and stops the gradient at the start of a run', () => {
    const first = Math.tanh(0.5 * 1 + 0.1);
    const second = Math.tanh(0.5 * 2 - 0.7 * first + 0.1);
    const slope = 1 - second ** 2;
    const [whole, cut] = [2, 1].map((truncation) =>
      lastState({ cell: 'rnn', hidden: 1, truncation }, [1, 2], [0.5, -0.7, 0.1]),
    );
    expect([...whole.outputs, ...cut.outputs]).toEqual(near([second, second], 12));
    expect(cut.gradient).toEqual(near([2 * slope, first * slope, slope], 12));
    expect(whole.gradient[2]).toBeCloseTo(slope * (1 - 0.7 * (1 - first ** 2)), 12);
  });
});

describe('a variational autoencoder', () => {
  const shape = { cell: 'lstm', steps: 3, inputs: 2, hidden: 3, latents: 2, width: 5, leastDeviation: 0.2 } as const;
  const points = [1, 2, 3].map((path) => normals(6, path));

  test('the two parts of its loss have their closed forms', () => {
    expect(divergence(-0.35, Math.exp(0.57 / 2)) + divergence(-0.54, Math.exp(-0.63 / 2))).toBeCloseTo(
      0.38747942622,
      10,
    );
    const terms = [
      [0.11 + 0.12, 0.25],
      [-0.83 + 0.49, 0.94],
      [-0.75 - 0.74, 0.79],
    ];
    expect(sum(terms.map(([error, logVariance]) => logLikelihood(error, Math.exp(logVariance))))).toBeCloseTo(
      -4.29378358421,
      10,
    );
  });

  test.each(['lstm', 'rnn'])(
    'with an %s, its loss is that of its encoder and decoder, and its gradient that of finite differences',
    (cell) => {
      const network = new AutoencoderNetwork({ ...shape, cell });
      const parameters = normals(network.layers.size, 0).map((value) => value / 2);
      const [objective, noise] = [network.objective(3, 'double'), normals(6, 9)];
      const losses = network
        .encoder(parameters)(points)
        .map(({ means, deviations }, row) => {
          const [decoded] = network.decoder(parameters)([
            means.map((value, i) => value + deviations[i] * noise[2 * row + i]),
          ]);
          const likelihoods = points[row].map((value, i) =>
            logLikelihood(value - decoded.means[i], decoded.deviations[i] ** 2),
          );
          return sum(means.map((value, i) => divergence(value, deviations[i]))) - sum(likelihoods);
        });
      expect(objective(parameters, points, noise).loss).toBeCloseTo(mean(losses), 12);
      expect(gradientError(parameters, (moved) => objective(moved, points, noise))).toBeLessThan(1e-7);
    },
  );

  test('keeps the weights of the checkpoint that rebuilt the validation points best', () => {
    const validation = [normals(6, 4)];
    const { parameters, best, checkpoints } = fitAutoencoder({ training: points, validation }, shape, {
      steps: 400,
      batchSize: 8,
      learningRate: 0.03,
      blended: 0.5,
      reach: 0,
      stream,
    });
    expect(best.validationError).toBe(Math.min(...checkpoints.map(({ validationError }) => validationError)));
    expect(best.step).toBeLessThan(400);
    expect(checkpoints.at(-1).trainingError).toBeLessThan(checkpoints[0].trainingError);
    const network = new AutoencoderNetwork(shape);
    const [{ means }] = network.decoder(parameters)([network.encoder(parameters)(validation)[0].means]);
    expect(mean(means.map((value, i) => (value - validation[0][i]) ** 2))).toBeCloseTo(best.validationError, 12);
  });
});

test('a linear autoencoder reaches the error of principal components', () => {
  const points = Array.from({ length: 40 }, (_, path) =>
    normals(5, path).map((value, i, all) => (value + all[0]) / (1 + i)),
  );
  const [layers, graph] = [new Layers(), new Graph()];
  const input = graph.input(5);
  const output = graph.affine(layers.add(2, 5), graph.affine(layers.add(5, 2), input));
  const batch = new Batch(graph, { cases: 40, parameters: layers.size, precision: 'double' });
  const [truths, outputs, slopes] = [batch.values(input), batch.values(output), batch.gradients(output)];
  for (const [i, point] of points.entries()) setCase(truths, i, point);
  const squares = () => {
    for (const [unit, cases] of slopes.entries()) cases.set(outputs[unit].map((value, i) => value - truths[unit][i]));
    return sum(slopes.map((errors) => sum(errors.map((error) => error * error))));
  };
  const parameters = layers.initialParameters(stream, 99);
  descend(parameters, { steps: 2000, learningRate: 0.03 }, () => batch.differentiate(parameters, squares).gradient);
  const { variances, totalVariance } = principalComponents(points, 2);
  expect(batch.differentiate(parameters, squares).loss / 39).toBeCloseTo(totalVariance - sum(variances), 5);
});
