import type { Particle } from '@tailgrid/contracts';
import { clamp, exp, expm1, log1p, noMoments, observe } from '@tailgrid/numerics';
import type { SplittingMethod } from './settings.ts';

const USUAL = { sigma: 0.5, acceptanceRate: 0.3 };
/** The rule from the variance has no answer at 1 or more, which the first round already meets, and stands still at 0. */
const VARIANCE = { least: 0.01, most: 0.99 };
const TUNED_SIGMA = { least: 0.001, most: 10 };
const TUNING_GAIN = 2;

/** The size of a move in each factor, from the survivors and from the share of proposals that the last round accepted. */
export type StepSize = (survivors: readonly Particle[], lastAcceptanceRate?: number) => number[];

export function stepSizeOf(method: SplittingMethod): StepSize {
  if (method.step === 'variance') return (survivors) => sigmasFromVariance(survivors, method.moves);
  const target = method.acceptanceRate ?? USUAL.acceptanceRate;
  let sigma = method.sigma ?? USUAL.sigma;
  return ([{ draws }], lastAcceptanceRate = target) => {
    if (method.step === 'acceptance')
      sigma = clamp(sigma * exp(TUNING_GAIN * (lastAcceptanceRate - target)), TUNED_SIGMA.least, TUNED_SIGMA.most);
    return draws.map(() => sigma);
  };
}

/** Such that `moves` free moves would spread one point as widely as the survivors are. */
function sigmasFromVariance(survivors: readonly Particle[], moves: number): number[] {
  const moments = noMoments(survivors[0].draws.length);
  for (const { draws } of survivors) observe(moments, draws);
  return moments.squares.map((squares) =>
    Math.sqrt(expm1(-log1p(-clamp(squares / moments.count, VARIANCE.least, VARIANCE.most)) / moves)),
  );
}
