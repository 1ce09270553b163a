import type { Point, Predictor } from '@tailgrid/learning';
import { fitNetwork, type NetworkModel } from '@tailgrid/learning/networks';
import { log } from '@tailgrid/numerics';
import { DRIVERS, LGD, MATURITY, PD } from '../formula.ts';
import { streamFor } from '../streams.ts';
import type { OptionsOf } from './settings.ts';
import type { Lesson, Surrogate } from './surrogate.ts';

/** Unless the epochs are set, training sees as many rows as 15 passes over the study grid's. */
const ROWS_TO_SEE = 15 * 192_000;
const [LEAST_EPOCHS, MOST_EPOCHS] = [15, 500];

const inputsOf = (loan: Point): number[] => [log(loan[PD]), loan[LGD], loan[MATURITY]];

export function networkModel(network: NetworkModel): Predictor {
  return { predict: (loan) => network.predict(inputsOf(loan)) };
}

export function networkSurrogate(
  { training: { points, values }, seed }: Lesson,
  options: OptionsOf<'network'>,
): Surrogate {
  const { layers, width, batchSize, learningRate } = options;
  const hidden = new Array<number>(layers).fill(width);
  const epochs =
    options.epochs ?? Math.min(MOST_EPOCHS, Math.max(LEAST_EPOCHS, Math.ceil(ROWS_TO_SEE / points.length)));
  const network = fitNetwork(
    { points: points.map(inputsOf), values },
    { hidden, activation: 'tanh', epochs, batchSize, learningRate, stream: streamFor(seed, 'network') },
  );
  const { inputScales, outputScale, parameters } = network.fit;
  return {
    model: networkModel(network),
    predictors: DRIVERS.length,
    parameters: () => ({
      network: { hidden, inputScales: [...inputScales], outputScale, parameters: [...parameters] },
    }),
  };
}
