import type { Stream } from '@tailgrid/numerics';

const PURPOSES = { training: 1, samples: 2, madeUp: 3 };

export function streamFor(seed: number, purpose: keyof typeof PURPOSES, owner = 0): Stream {
  return { seed, purpose: PURPOSES[purpose], owner };
}
