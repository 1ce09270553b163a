import type { Stream } from '@tailgrid/numerics';

const PURPOSES = { forest: 1, boosting: 2, market: 3, mask: 4 };

/** A fit's draws do not depend on its factor, so listing factors in another order leaves them as they are. */
export function streamFor(seed: number, purpose: keyof typeof PURPOSES): Stream {
  return { seed, purpose: PURPOSES[purpose], owner: 0 };
}
