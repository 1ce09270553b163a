import { fillNormals, indexDraws, mean, type Stream } from '@tailgrid/numerics';
import type { Point } from '../model.ts';
import { descend } from '../networks/adam.ts';
import { AutoencoderNetwork, type AutoencoderShape } from './network.ts';

export interface AutoencoderTraining {
  readonly steps: number;
  readonly batchSize: number;
  /** It falls linearly to 0. */
  readonly learningRate: number;
  /** The share of each batch that is a blend of two points at a uniform weight (Zhang and others 2018). */
  readonly blended: number;
  /** The weight runs this far below 0 and above 1, which keeps the network from going flat just past its points. */
  readonly reach: number;
  /** Path 0 gives the first weights, and each step takes the next two. */
  readonly stream: Stream;
}

/** Mean squared errors of points encoded and decoded, after so many steps. */
export interface Checkpoint {
  readonly step: number;
  readonly trainingError: number;
  readonly validationError: number;
}

export interface AutoencoderFit {
  /** Those of `best`, rounded to single precision, in which they were trained. */
  readonly parameters: Float64Array;
  /** The one with the least validation error. */
  readonly best: Checkpoint;
  readonly checkpoints: readonly Checkpoint[];
}

const CHECKPOINTS = 20;
const BLEND_LEVELS = 1 << 16;

/** Trains on standardised points, and stops, in hindsight, where the validation points were rebuilt best. */
export function fitAutoencoder(
  { training, validation }: Record<'training' | 'validation', readonly Point[]>,
  shape: AutoencoderShape,
  options: AutoencoderTraining,
): AutoencoderFit {
  if (training.length === 0 || validation.length === 0)
    throw new RangeError('an autoencoder needs points to train on, and others to validate on');
  const { steps, batchSize, stream } = options;
  const network = new AutoencoderNetwork(shape);
  const objective = network.objective(batchSize, 'single');
  const parameters = network.layers.initialParameters(stream, 0);
  const noise = new Float64Array(batchSize * shape.latents);
  const stride = Math.ceil(training.length / validation.length);
  const someTraining = training.filter((_, row) => row % stride === 0);

  const checkpoints: Checkpoint[] = [];
  let kept: Omit<AutoencoderFit, 'checkpoints'> | undefined;
  const check = (step: number): void => {
    const rounded = parameters.map(Math.fround);
    const errorOf = meanSquaredError(network, rounded);
    const checkpoint = { step, trainingError: errorOf(someTraining), validationError: errorOf(validation) };
    checkpoints.push(checkpoint);
    if (!kept || checkpoint.validationError < kept.best.validationError)
      kept = { parameters: rounded, best: checkpoint };
  };

  descend(parameters, options, (step) => {
    if (step > 0 && step % Math.ceil(steps / CHECKPOINTS) === 0) check(step);
    fillNormals(stream, 2 * step + 1, noise.length, noise);
    return objective(parameters, drawnPoints(training, options, indexDraws(stream, 2 * step + 2)), noise).gradient;
  });
  check(steps);
  return { ...(kept as Omit<AutoencoderFit, 'checkpoints'>), checkpoints };
}

function drawnPoints(
  points: readonly Point[],
  { batchSize, blended, reach }: AutoencoderTraining,
  below: (end: number) => number,
): Point[] {
  return Array.from({ length: batchSize }, (_, index) => {
    const first = points[below(points.length)];
    if (index >= blended * batchSize) return first;
    const second = points[below(points.length)];
    const weight = ((1 + 2 * reach) * (below(BLEND_LEVELS) + 0.5)) / BLEND_LEVELS - reach;
    const blend = new Float64Array(first);
    for (let i = 0; i < blend.length; i++) blend[i] += weight * (second[i] - blend[i]);
    return blend;
  });
}

function meanSquaredError(network: AutoencoderNetwork, parameters: Float64Array): (points: readonly Point[]) => number {
  const [encode, decode] = [network.encoder(parameters), network.decoder(parameters)];
  return (points) => {
    const rebuilt = decode(encode(points).map(({ means }) => means));
    return mean(
      rebuilt.map(({ means }, row) =>
        mean(means.map((value, i) => (value - points[row][i]) * (value - points[row][i]))),
      ),
    );
  };
}
