import type { Precision } from '@tailgrid/kernel/matrices';
import { fillNormals, indexDraws, type Stream } from '@tailgrid/numerics';
import { descend } from '../networks/adam.ts';
import type { LossGradient } from '../networks/batch.ts';
import { DenseNetwork } from '../networks/dense.ts';
import { energy } from './energy.ts';
import { normalScores, type Pairs, pairsAt, pseudoObservations } from './scores.ts';
import { streamFor } from './streams.ts';
import type { Training } from './training.ts';

const NOISES = 6;
const GAP = { detail: 0.3, softening: 0.01 };

/**
 * An implicit generative copula (Janke, Ghanmi and Steinke 2021): a network turns noise into pairs, which are ranked.
 * It is trained on normal scores, not on soft ranks within each batch as there. Those are spread more evenly than
 * independent draws, and the network makes up for that with too strong a dependence: 0.05 to 0.13 nats at 0.83.
 */
export class CopulaSampler {
  readonly network: DenseNetwork;
  readonly #training: Training;
  readonly #stream: Stream;

  constructor(training: Training, stream: Stream) {
    this.network = new DenseNetwork({ inputs: NOISES, hidden: training.hidden, outputs: 2, activation: 'relu' });
    this.#training = training;
    this.#stream = stream;
  }

  /** The energy distance from a step's own pairs to as many of `scores`. */
  objective(scores: Pairs, precision: Precision): (parameters: Float64Array, step: number) => LossGradient {
    const { input, output } = this.network;
    const { batchSize } = this.#training;
    const batch = this.network.batch(batchSize, precision);
    const [noises, outputs, slopesOfOutputs] = [batch.values(input), batch.values(output), batch.gradients(output)];
    const noise = new Float64Array(NOISES * batchSize);
    return (parameters, step) => {
      fillNormals(streamFor('samplerNoise', this.#stream), step, noise.length, noise);
      for (const [unit, cases] of noises.entries()) cases.set(noise.subarray(unit * batchSize, (unit + 1) * batchSize));
      const below = indexDraws(streamFor('samplerData', this.#stream), step);
      const targets = pairsAt(
        scores,
        Array.from({ length: batchSize }, () => below(scores[0].length)),
      );
      return batch.differentiate(parameters, () => {
        const { value, slopes } = energy([new Float64Array(outputs[0]), new Float64Array(outputs[1])], targets, GAP);
        for (const [unit, cases] of slopesOfOutputs.entries()) cases.set(slopes[unit]);
        return value;
      });
    };
  }

  /** Learns the copula of `ranks`, and draws from it. The margins of the draws are exactly uniform. */
  imitate(ranks: Pairs, count: number): Pairs {
    const parameters = this.network.layers.initialParameters(streamFor('sampler', this.#stream), 0);
    const objective = this.objective(normalScores(ranks), 'single');
    descend(parameters, this.#training, (step) => objective(parameters, step).gradient);
    const noise = new Float64Array(NOISES * count);
    fillNormals(streamFor('samples', this.#stream), 0, noise.length, noise);
    const points = Array.from({ length: count }, (_, draw) => noise.subarray(NOISES * draw, NOISES * (draw + 1)));
    const [x, y] = this.network.evaluator(parameters)(points);
    return pseudoObservations(x, y, this.#stream);
  }
}
