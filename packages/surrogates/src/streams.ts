import type { Stream } from '@tailgrid/numerics';

const PURPOSES = { bankLike: 1, sample: 2, split: 3, probes: 4, forest: 5, network: 6, explanations: 7 };

export function streamFor(seed: number, purpose: keyof typeof PURPOSES): Stream {
  return { seed, purpose: PURPOSES[purpose], owner: 0 };
}
