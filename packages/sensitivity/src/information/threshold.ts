import { quantileRank } from '@tailgrid/numerics';

/** With fewer, not even the largest would be passed seldom enough. */
export function fewestPermutations(confidence: number): number {
  return quantileRank(confidence / (1 - confidence), 1);
}

/** What an estimate passes by chance alone at most 1 - `confidence` of the time, from those of shuffled rows. */
export function thresholdOf(shuffled: readonly number[], confidence: number): number | undefined {
  return Float64Array.from(shuffled).sort()[quantileRank(confidence, shuffled.length + 1) - 1];
}
