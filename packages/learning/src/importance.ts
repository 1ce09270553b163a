import { sum } from '@tailgrid/numerics';
import type { Tree } from './tree.ts';

/**
 * Each input's share of what all the cuts of some trees gained: a forest's impurity importance, and boosting's total
 * gain. The shares sum to 1, unless no tree has a cut, when all are 0.
 */
export function gainShares(trees: readonly Tree[]): number[] {
  const gains = Array.from(trees[0].gains, (_, input) => sum(trees.map((tree) => tree.gains[input])));
  const total = sum(gains);
  return gains.map((gain) => gain && gain / total);
}
