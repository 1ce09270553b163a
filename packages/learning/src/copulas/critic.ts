import { indexDraws, type Stream } from '@tailgrid/numerics';
import type { Point } from '../model.ts';
import { descend } from '../networks/adam.ts';
import { DenseNetwork } from '../networks/dense.ts';
import type { Objective, Verdicts } from './objectives.ts';
import type { Pairs } from './scores.ts';
import { streamFor } from './streams.ts';
import type { Training } from './training.ts';

/** A function of pairs of normal scores. */
export type ScoreFunction = (points: readonly Point[]) => Float64Array;

export interface CriticTask {
  readonly joint: Pairs;
  /** An independent pair takes a value from each of these. */
  readonly margins: Pairs;
  readonly objective: Objective;
  readonly training: Training;
  readonly stream: Stream;
  /** Called before each step. `current` gives the critic as it then stands. */
  readonly watch?: (step: number, current: () => ScoreFunction) => void;
}

/** Trains a network to tell joint pairs from independent ones. */
export function trainCritic({ joint, margins, objective, training, stream, watch }: CriticTask): ScoreFunction {
  const { hidden, batchSize } = training;
  const network = new DenseNetwork({ inputs: 2, hidden, outputs: 1, activation: 'relu' });
  const batch = network.batch(2 * batchSize, 'single');
  const [x, y] = batch.values(network.input);
  const halves = ([cases]: Verdicts['joint'][]): Verdicts => ({
    joint: cases.subarray(0, batchSize),
    independent: cases.subarray(batchSize),
  });
  const [values, slopes] = [halves(batch.values(network.output)), halves(batch.gradients(network.output))];

  const parameters = network.layers.initialParameters(streamFor('critic', stream), 0);
  const current = (): ScoreFunction => {
    const evaluate = network.evaluator(parameters);
    return (points) => evaluate(points)[0];
  };
  descend(parameters, training, (step) => {
    watch?.(step, current);
    const below = indexDraws(streamFor('criticData', stream), step);
    for (let i = 0; i < batchSize; i++) {
      const row = below(joint[0].length);
      x[i] = joint[0][row];
      y[i] = joint[1][row];
      x[batchSize + i] = margins[0][below(margins[0].length)];
      y[batchSize + i] = margins[1][below(margins[1].length)];
    }
    return batch.differentiate(parameters, () => -objective(values, slopes)).gradient;
  });
  return current();
}
