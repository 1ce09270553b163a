import type { Stream } from '@tailgrid/numerics';

const PURPOSES = { design: 1, orders: 2, bootstrap: 3, splits: 4, ties: 5, jitter: 6, permutations: 7, networks: 8 };

export function streamFor(seed: number, purpose: keyof typeof PURPOSES, owner = 0): Stream {
  // Clear of the purposes of the swept study, which may well have the same seed.
  return { seed, purpose: 0x5e00 + PURPOSES[purpose], owner };
}
