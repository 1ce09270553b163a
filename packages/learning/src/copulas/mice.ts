import { normalQuantile } from '@tailgrid/numerics';
import { trainCritic } from './critic.ts';
import { CopulaDensity, gaussianCopula } from './density.ts';
import { codineObjective } from './objectives.ts';
import { CopulaSampler } from './sampler.ts';
import { correlationOf, normalScores, type Pairs, pseudoObservations } from './scores.ts';
import { smoothedRanks, smoothingWidth } from './smoothing.ts';
import { streamFor } from './streams.ts';
import { type CriticOptions, DENSITY_CRITIC, SAMPLER, type Training } from './training.ts';

export interface MiceOptions extends CriticOptions {
  /** Absent: `SAMPLER`. */
  readonly sampler?: Training;
  /** From 0, the sample as it is, to 1, a Gaussian copula. Absent: chosen on observations left out. */
  readonly smoothing?: number;
}

export interface MiceFit {
  /** It has the mutual information and the local index. */
  readonly density: CopulaDensity;
  /** Ranks between 0 and 1: the sample's, and the sampler's in a random order. */
  readonly observed: Pairs;
  readonly simulated: Pairs;
  readonly smoothing: number;
}

const DRAWS = 30_000;

/**
 * Mutual information by copula estimation (Cortes 2023): one network learns to sample the copula, and another learns
 * the density from those samples. It understates a dependence that lies in thin ridges.
 */
export function mice(x: ArrayLike<number>, y: ArrayLike<number>, options: MiceOptions): MiceFit {
  const { stream, sampler = SAMPLER } = options;
  const observed = pseudoObservations(x, y, stream);
  const scores = normalScores(observed);
  const smoothing = options.smoothing ?? smoothingWidth(scores, streamFor('order', stream));
  if (!(smoothing >= 0 && smoothing <= 1)) throw new RangeError(`smoothing must be from 0 to 1, got ${smoothing}`);
  const draws = x.length * Math.ceil(DRAWS / x.length);
  const smoothed = smoothedRanks(scores, smoothing, draws, streamFor('smoothing', stream));
  const simulated = new CopulaSampler(sampler, stream).imitate(smoothed, DRAWS);
  return { density: densityOfRanks(simulated, options), observed, simulated, smoothing };
}

/** The density learnt from the sample itself (Letizia and Tonello 2022). A small one is learnt by heart. */
export function codine(x: ArrayLike<number>, y: ArrayLike<number>, options: CriticOptions): CopulaDensity {
  return densityOfRanks(pseudoObservations(x, y, options.stream), options);
}

/** The Gaussian copula with the correlation of the normal scores: the baseline that a learnt density should beat. */
export function fitGaussianCopula(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  { stream }: CriticOptions,
): CopulaDensity {
  return gaussianCopula(correlationOf(normalScores(pseudoObservations(x, y, stream))));
}

function densityOfRanks(ranks: Pairs, { stream, critic = DENSITY_CRITIC }: CriticOptions): CopulaDensity {
  const uniform = Float64Array.from({ length: DRAWS }, (_, i) => normalQuantile((i + 0.5) / DRAWS));
  const joint = normalScores(ranks);
  return new CopulaDensity(
    trainCritic({ joint, margins: [uniform, uniform], objective: codineObjective, training: critic, stream }),
  );
}
