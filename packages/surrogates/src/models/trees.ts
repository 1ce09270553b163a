import { fitBoosting, fitForest, gainShares, type Tree, type TreeParts } from '@tailgrid/learning';
import { wholePower } from '@tailgrid/numerics';
import { DRIVERS } from '../formula.ts';
import { streamFor } from '../streams.ts';
import type { OptionsOf } from './settings.ts';
import type { Lesson, Surrogate } from './surrogate.ts';

/** A bootstrap sample holds 63% of the rows, and a large one hardly ever more than this. */
const MOST_SHARE_DRAWN = 0.65;

export function forestSurrogate(
  { training, seed }: Lesson,
  { trees, depth, leastLeaf }: OptionsOf<'forest'>,
): Surrogate {
  const model = fitForest(training, { trees, mostDepth: depth, leastLeaf, stream: streamFor(seed, 'forest') });
  return {
    model,
    predictors: DRIVERS.length,
    gainShares: gainShares(model.trees),
    parameters: () => ({ forest: { trees: model.trees.map(partsOf) } }),
  };
}

export function boostingSurrogate({ training }: Lesson, options: OptionsOf<'boosting'>): Surrogate {
  const { trees, depth, learningRate, lambda } = options;
  const model = fitBoosting(training, { trees, mostDepth: depth, learningRate, l2: lambda });
  return {
    model,
    predictors: DRIVERS.length,
    gainShares: gainShares(model.trees),
    parameters: () => ({ boosting: { start: model.start, learningRate, trees: model.trees.map(partsOf) } }),
  };
}

function partsOf({ inputs, values, children, gains }: Tree): TreeParts {
  return { inputs: [...inputs], values: [...values], children: [...children], gains: [...gains] };
}

export function nodesAtMost(
  { trees, depth, leastLeaf = 1 }: { trees: number; depth?: number; leastLeaf?: number },
  rows: number,
  { bootstrap }: { bootstrap: boolean },
): number {
  const byRows = Math.ceil((bootstrap ? MOST_SHARE_DRAWN * rows : rows) / leastLeaf);
  const leaves = depth === undefined ? byRows : Math.min(byRows, wholePower(2, depth));
  return trees * (2 * leaves - 1);
}
