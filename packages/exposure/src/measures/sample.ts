import type { ExposureSample } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { type Moments, noMoments, observe, pooled, standardError } from '@tailgrid/numerics';

export interface Estimated {
  readonly mean: number;
  readonly error: number;
}

export const emptySample = (measures: number, pathsPerReplicate: number): ExposureSample => ({
  pathsPerReplicate,
  paths: noMoments(0),
  replicates: noMoments(pathsPerReplicate > 0 ? measures : 0),
});

type Sample = Required<ExposureSample>;

/** Adds a batch, which lies within one replicate. */
export function absorb(sample: ExposureSample, batch: Moments): ExposureSample {
  const { pathsPerReplicate, replicates } = sample as Sample;
  if (![...batch.means, ...batch.squares].every(Number.isFinite))
    throw new ComputationFailed('a price is not finite: the volatilities are too high for so long a horizon');
  const paths = pooled((sample as Sample).paths, batch);
  if (paths.count !== pathsPerReplicate) return { pathsPerReplicate, paths, replicates };
  observe(replicates, paths.means);
  return { pathsPerReplicate, paths: noMoments(0), replicates };
}

export function pathsIn(sample: ExposureSample): number {
  const { pathsPerReplicate, paths, replicates } = sample as Sample;
  return paths.count + pathsPerReplicate * replicates.count;
}

export function estimateOf(sample: ExposureSample, measure: number): Estimated {
  const moments = (sample.pathsPerReplicate > 0 ? sample.replicates : sample.paths) as Moments;
  return { mean: moments.means[measure], error: standardError(moments, measure) ?? 0 };
}
