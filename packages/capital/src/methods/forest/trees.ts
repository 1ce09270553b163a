import {
  codecOf,
  type ForestBatch,
  type ForestSums,
  type ForestTraining,
  type PrimarySet,
  type Span,
} from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import { fitForest, MonomialBasis, monomialCount, monomialsUpTo } from '@tailgrid/learning';
import { PURPOSE } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import { lowest } from '../sampling/lowest.ts';
import { drawsOfAll } from '../screening/primaries.ts';

const SHARE_COMPETING = 2 / 3;
/** Fixed, since it sets the order of a sum. */
const TREES_A_BATCH = 25;

type Features = Pick<ForestTraining, 'semiOblique' | 'degree'>;

export function featureCount(factors: number, { semiOblique, degree }: Features): number {
  return monomialCount(factors, degree) - 1 + (semiOblique ? factors * (factors - 1) : 0);
}

/** What trees cut on: the draws' monomials, then the sum and the difference of each pair. The array is reused. */
export function featuresOf(factors: number, features: Features): (draws: readonly number[]) => Float64Array {
  const monomials = new MonomialBasis(monomialsUpTo(factors, features.degree).slice(1));
  const row = new Float64Array(featureCount(factors, features));
  return (draws) => {
    monomials.evaluate(draws, row);
    for (let i = 1, next = monomials.size; next < row.length; i++) {
      for (let j = 0; j < i; j++) {
        row[next++] = draws[j] + draws[i];
        row[next++] = draws[j] - draws[i];
      }
    }
    return row;
  };
}

/** Own funds, as some of the forest's trees predict them from a primary's draws. */
export function growTrees(training: ForestTraining, trees: Span, seed: number): (draws: readonly number[]) => number {
  const { calibration } = training;
  const rowOf = featuresOf(calibration[0].draws.length, training);
  // Single precision makes equal the sums on a grid's diagonal, which trees would otherwise cut between.
  const points = calibration.map(({ draws }) => Float32Array.from(rowOf(draws)));
  const forest = fitForest(
    { points, values: calibration.map(({ ownFunds }) => ownFunds) },
    {
      trees: trees.end - trees.first,
      firstTree: trees.first,
      stream: { seed, purpose: PURPOSE.forestTrees, owner: 0 },
      inputsPerSplit: Math.max(1, Math.floor(SHARE_COMPETING * points[0].length)),
    },
  );
  return (draws) => forest.predict(rowOf(draws));
}

export const forestTask: Task<CapitalRequest, ForestBatch, ForestSums, ForestSums> = {
  name: 'forest',
  batch: codecOf('ForestBatch'),
  partial: codecOf('ForestSums'),
  total: codecOf('ForestSums'),
  evaluate(batch, workspace) {
    const { training, trees, primaries } = batch as Required<ForestBatch>;
    const predict = growTrees(training, trees, workspace.request.seed);
    return { sums: drawsOfAll(primaries, workspace).map((draws) => (trees.end - trees.first) * predict(draws)) };
  },
  fold: (total, { sums }) => ({ sums: sums.map((sum, primary) => (total.sums[primary] ?? 0) + sum) }),
};

/** The primaries, the lowest predicted first. */
export async function rankByForest(
  { training, trees, primaries }: { training: ForestTraining; trees: number; primaries: PrimarySet },
  executor: Executor<CapitalRequest>,
): Promise<number[]> {
  const { sums } = await executor.run(forestTask, {
    label: 'growing the forest',
    batches: Math.ceil(trees / TREES_A_BATCH),
    initial: { sums: [] },
    batchAt: (batch) => ({
      training,
      primaries,
      trees: { first: batch * TREES_A_BATCH, end: Math.min((batch + 1) * TREES_A_BATCH, trees) },
    }),
    workAt: () => 0,
  });
  return lowest(sums);
}
