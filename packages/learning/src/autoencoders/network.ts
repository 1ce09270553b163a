import type { Cells, Precision } from '@tailgrid/kernel/matrices';
import type { Point } from '../model.ts';
import { Batch, type LossGradient, mapping, setCase } from '../networks/batch.ts';
import { Graph, type Signal, split } from '../networks/graph.ts';
import { type Layer, Layers } from '../networks/layers.ts';
import { RecurrentNetwork, type RecurrentShape } from '../networks/recurrent.ts';
import { divergence, logLikelihood } from './losses.ts';

/** A point is a sequence: `steps` runs of `inputs` values. */
export interface AutoencoderShape extends RecurrentShape {
  readonly steps: number;
  readonly latents: number;
  /** The tanh units of the decoder's one hidden layer. */
  readonly width: number;
  /** Its square is added to the decoder's variances, or the likelihood would grow without end on any value fitted exactly. */
  readonly leastDeviation: number;
}

/** Independent normal variables. */
export interface Normals<Values = Float64Array> {
  readonly means: Values;
  readonly deviations: Values;
}

/** The mean loss of a batch of points. `noise` holds a standard normal for each latent of each. */
export type AutoencoderObjective = (
  parameters: Float64Array,
  points: readonly Point[],
  noise: Float64Array,
) => LossGradient;

/** A variational autoencoder (Kingma and Welling 2014) whose recurrent encoder feeds every step's output to its heads. */
export class AutoencoderNetwork {
  readonly layers = new Layers();
  readonly #shape: AutoencoderShape;
  readonly #recurrent: RecurrentNetwork;
  readonly #encoderHeads: Layer;
  readonly #decoderLayer: Layer;
  readonly #decoderHeads: Layer;

  constructor(shape: AutoencoderShape) {
    const { steps, inputs, hidden, latents, width } = shape;
    this.#shape = shape;
    this.#recurrent = new RecurrentNetwork(this.layers, shape);
    this.#encoderHeads = this.layers.add(steps * hidden, 2 * latents);
    // Small first weights start the decoder nearly linear, and its variances near 1.
    this.#decoderLayer = this.layers.add(latents, width, 0.2);
    this.#decoderHeads = this.layers.add(width, 2 * steps * inputs, 0.1);
  }

  /** From points to the laws of their latents. */
  encoder(parameters: Float64Array): (points: readonly Point[]) => Normals[] {
    const { steps, inputs } = this.#shape;
    return this.#evaluator(parameters, steps * inputs, (graph, point) => this.#encode(graph, point));
  }

  /** From latents to the laws of points. */
  decoder(parameters: Float64Array): (latents: readonly Point[]) => Normals[] {
    const evaluate = this.#evaluator(parameters, this.#shape.latents, (graph, latent) => this.#decode(graph, latent));
    return (latents) =>
      evaluate(latents).map(({ means, deviations }) => ({
        means,
        deviations: deviations.map((own) => Math.sqrt(this.#variance(own))),
      }));
  }

  /** The latents' divergence from the standard normal, less the points' log likelihood: the negative of the evidence lower bound. */
  objective(cases: number, precision: Precision): AutoencoderObjective {
    const { steps, inputs, latents } = this.#shape;
    const graph = new Graph();
    const [point, shocks] = [graph.input(steps * inputs), graph.input(latents)];
    const encoded = this.#encode(graph, point);
    const decoded = this.#decode(graph, graph.sum([encoded.means], [encoded.deviations, shocks]));
    const batch = new Batch(graph, { cases, parameters: this.layers.size, precision });
    const [truths, noises] = [batch.values(point), batch.values(shocks)];
    const [latentUnits, pointUnits] = [unitsOf(batch, encoded), unitsOf(batch, decoded)];

    const loss = (): number => {
      let total = 0;
      for (const unit of latentUnits) total += meanDivergence(unit);
      for (const [index, unit] of pointUnits.entries()) total += this.#meanMisfit(unit, truths[index]);
      return total;
    };
    return (parameters, points, noise) => {
      for (let i = 0; i < cases; i++) {
        setCase(truths, i, points[i]);
        setCase(noises, i, noise.subarray(i * latents));
      }
      return batch.differentiate(parameters, loss);
    };
  }

  #encode(graph: Graph, point: Signal): Normals<Signal> {
    const states = this.#recurrent.unroll(graph, split(point, this.#shape.steps));
    return heads(graph, this.#encoderHeads, graph.stack(states.map(({ output }) => output)));
  }

  #decode(graph: Graph, latent: Signal): Normals<Signal> {
    return heads(graph, this.#decoderHeads, graph.activate('tanh', graph.affine(this.#decoderLayer, latent)));
  }

  #variance(ownDeviation: number): number {
    return ownDeviation * ownDeviation + this.#shape.leastDeviation * this.#shape.leastDeviation;
  }

  /** Writes its slopes too. */
  #meanMisfit({ values: { means, deviations }, slopes }: Unit, truths: Cells): number {
    const cases = truths.length;
    let total = 0;
    for (let i = 0; i < cases; i++) {
      const error = means[i] - truths[i];
      const variance = this.#variance(deviations[i]);
      const weight = 1 / (variance * cases);
      total -= logLikelihood(error, variance);
      slopes.means[i] = weight * error;
      slopes.deviations[i] = weight * deviations[i] * (1 - (error * error) / variance);
    }
    return total / cases;
  }

  #evaluator(
    parameters: Float64Array,
    inputs: number,
    build: (graph: Graph, input: Signal) => Normals<Signal>,
  ): (points: readonly Point[]) => Normals[] {
    const graph = new Graph();
    const input = graph.input(inputs);
    const { means, deviations } = build(graph, input);
    const both = graph.stack([means, deviations]);
    const batch = new Batch(graph, { cases: 4, parameters: this.layers.size, precision: 'double' });
    batch.setParameters(parameters);
    const evaluate = mapping(batch, input, both);
    return (points) => {
      const columns = evaluate(points);
      return points.map((_, index) => {
        const row = new Float64Array(columns.map((column) => column[index]));
        return { means: row.subarray(0, means.count), deviations: row.subarray(means.count) };
      });
    };
  }
}

/** The layer gives the means, and then the logarithms of the variances. */
function heads(graph: Graph, layer: Layer, input: Signal): Normals<Signal> {
  const [means, logVariances] = split(graph.affine(layer, input), 2);
  return { means, deviations: graph.activate('rootOfExp', logVariances) };
}

/** One normal variable in every case of a batch, and the slopes of the loss in its mean and deviation. */
interface Unit {
  readonly values: Normals<Cells>;
  readonly slopes: Normals<Cells>;
}

function unitsOf(batch: Batch, signals: Normals<Signal>): Unit[] {
  const byUnit = (viewsOf: (signal: Signal) => Cells[]): Normals<Cells>[] => {
    const deviations = viewsOf(signals.deviations);
    return viewsOf(signals.means).map((means, unit) => ({ means, deviations: deviations[unit] }));
  };
  const slopes = byUnit((signal) => batch.gradients(signal));
  return byUnit((signal) => batch.values(signal)).map((values, unit) => ({ values, slopes: slopes[unit] }));
}

/** Writes its slopes too. */
function meanDivergence({ values: { means, deviations }, slopes }: Unit): number {
  const cases = means.length;
  let total = 0;
  for (let i = 0; i < cases; i++) {
    total += divergence(means[i], deviations[i]);
    slopes.means[i] = means[i] / cases;
    slopes.deviations[i] = (deviations[i] - 1 / deviations[i]) / cases;
  }
  return total / cases;
}
