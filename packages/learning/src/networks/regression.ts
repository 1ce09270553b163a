import { indexDraws, mean, type Stream, shuffle } from '@tailgrid/numerics';
import type { Point, Predictor, Sample } from '../model.ts';
import { descend, type Schedule } from './adam.ts';
import { setCase } from './batch.ts';
import { DenseNetwork, type DenseShape } from './dense.ts';
import { type Scale, scaleOf, standardised } from './scaling.ts';

export interface NetworkOptions extends Pick<DenseShape, 'hidden' | 'activation'>, Omit<Schedule, 'steps'> {
  /** Passes over the observations, each in a new order. */
  readonly epochs: number;
  readonly batchSize: number;
  /** Path 0 gives the first weights, and the path of each epoch's number, from 1, its order. */
  readonly stream: Stream;
}

/** All that a fitted network is, as plain data. */
export interface NetworkFit extends Pick<DenseShape, 'hidden' | 'activation'> {
  readonly inputScales: readonly Scale[];
  readonly outputScale: Scale;
  /** Layer after layer: the weights of each unit in turn, then the biases. */
  readonly parameters: Float64Array;
}

export class NetworkModel implements Predictor {
  readonly fit: NetworkFit;
  readonly #evaluate: (points: readonly Point[]) => Float64Array[];

  constructor(fit: NetworkFit) {
    this.fit = fit;
    this.#evaluate = new DenseNetwork({ ...fit, inputs: fit.inputScales.length, outputs: 1 }).evaluator(
      fit.parameters,
      4,
    );
  }

  predict(point: Point): number {
    return this.predictAll([point])[0];
  }

  /** The same bits as `predict`, and faster. */
  predictAll(points: readonly Point[]): Float64Array {
    const { inputScales, outputScale } = this.fit;
    const [outputs] = this.#evaluate(points.map((point) => standardisedPoint(point, inputScales)));
    for (let i = 0; i < outputs.length; i++) outputs[i] = outputScale.centre + outputScale.spread * outputs[i];
    return outputs;
  }
}

function standardisedPoint(point: Point, scales: readonly Scale[]): number[] {
  if (point.length !== scales.length)
    throw new RangeError(`the network has ${scales.length} inputs, got ${point.length}`);
  return scales.map((scale, input) => standardised(point[input], scale));
}

/** A multilayer perceptron by weighted least squares, on standardised inputs and values, with Adam. */
export function fitNetwork(sample: Sample, options: NetworkOptions): NetworkModel {
  const { hidden, activation } = options;
  const { points, values, weights } = usablePart(sample);
  const inputScales = Array.from(points[0], (_, input) =>
    scaleOf(
      points.map((point) => point[input]),
      weights,
    ),
  );
  const outputScale = scaleOf(values, weights);
  const meanWeight = mean(weights);
  const scaled = {
    points: points.map((point) => standardisedPoint(point, inputScales)),
    values: values.map((value) => standardised(value, outputScale)),
    weights: weights.map((weight) => weight / meanWeight),
  };
  const network = new DenseNetwork({ inputs: inputScales.length, hidden, outputs: 1, activation });
  return new NetworkModel({
    hidden,
    activation,
    inputScales,
    outputScale,
    parameters: train(network, scaled, options),
  });
}

function usablePart({ points, values, weights }: Sample): { points: Point[]; values: number[]; weights: number[] } {
  const weightOf = (row: number): number => (weights ? weights[row] : 1);
  const rows = [...points.keys()].filter((row) => weightOf(row) !== 0);
  if (rows.length === 0) throw new RangeError('a network needs at least one observation with a weight above 0');
  const bad = rows.find(
    (row) => !(weightOf(row) > 0 && [weightOf(row), values[row], ...Array.from(points[row])].every(Number.isFinite)),
  );
  if (bad !== undefined) throw new RangeError(`observation ${bad} needs finite inputs and value, and a weight from 0`);
  return {
    points: rows.map((row) => points[row]),
    values: rows.map((row) => values[row]),
    weights: rows.map(weightOf),
  };
}

function train(
  network: DenseNetwork,
  { points, values, weights }: Required<Sample>,
  options: NetworkOptions,
): Float64Array {
  const { epochs, batchSize, stream } = options;
  for (const [name, count] of Object.entries({ epochs, batchSize }))
    if (!(Number.isInteger(count) && count >= 1))
      throw new RangeError(`${name} must be a whole number from 1, got ${count}`);
  const batch = network.batch(Math.min(batchSize, points.length), 'single');
  const stepsPerEpoch = Math.ceil(points.length / batch.cases);
  const inputs = batch.values(network.input);
  const [[outputs], [slopes]] = [batch.values(network.output), batch.gradients(network.output)];
  const parameters = network.layers.initialParameters(stream, 0);
  const order = Uint32Array.from(points.keys());

  return descend(parameters, { ...options, steps: epochs * stepsPerEpoch }, (step) => {
    const first = (step % stepsPerEpoch) * batch.cases;
    if (first === 0) shuffle(order, indexDraws(stream, 1 + step / stepsPerEpoch));
    const rows = order.subarray(first, first + batch.cases);
    for (let i = 0; i < rows.length; i++) setCase(inputs, i, points[rows[i]]);
    return batch.differentiate(parameters, () => {
      let loss = 0;
      for (let i = 0; i < rows.length; i++) {
        const error = outputs[i] - values[rows[i]];
        const share = weights[rows[i]] / batch.cases;
        slopes[i] = 2 * share * error;
        loss += share * error * error;
      }
      return loss;
    }).gradient;
  });
}
