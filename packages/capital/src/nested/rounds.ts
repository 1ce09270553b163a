import {
  type CapitalBasis,
  codecOf,
  type NestedBatch,
  type NestedSums,
  type NestedTotal,
  type SecondaryPlan,
} from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import type { CapitalModel } from '../models/model.ts';
import type { CapitalRequest } from '../request.ts';
import { batchingOf } from './batching.ts';
import { foldSums } from './distribution.ts';
import { estimateCapital, primariesToKeep } from './estimate.ts';
import { sumProjections } from './sum-projections.ts';

export const nestedTask: Task<CapitalRequest, NestedBatch, NestedSums, NestedTotal> = {
  name: 'nested',
  batch: codecOf('NestedBatch'),
  partial: codecOf('NestedSums'),
  total: codecOf('NestedTotal'),
  evaluate: sumProjections,
  fold: foldSums,
  estimate(total) {
    if (!total.basis || total.ownFunds.length === 0) return undefined;
    const { scr, interval, bounded } = estimateCapital(total);
    return bounded ? { name: 'scr', value: scr, interval } : undefined;
  },
};

export interface DrawnPrimaries {
  readonly count: number;
  readonly sobol: boolean;
  readonly secondaries: SecondaryPlan;
  readonly basis: CapitalBasis;
}

/** The distribution of own funds at one year, over primaries drawn from the seed. */
export function valueDrawnPrimaries(
  model: CapitalModel,
  { count, sobol, secondaries, basis }: DrawnPrimaries,
  executor: Executor<CapitalRequest>,
): Promise<NestedTotal> {
  const { batches, spansAt, projectionsAt } = batchingOf(model, count, secondaries);
  return executor.run(nestedTask, {
    label: 'valuing the primaries',
    batches,
    initial: { secondaries, ownFunds: [], pending: [], worst: [], keep: primariesToKeep(basis.level, count), basis },
    batchAt: (index) => ({ secondaries, ...spansAt(index), factors: [], sobol }),
    workAt: projectionsAt,
  });
}

export interface ChosenPrimaries {
  readonly label: string;
  /** The correlated factors of each. */
  readonly points: readonly (readonly number[])[];
  readonly secondaries: SecondaryPlan;
}

/** Own funds at one year, at each of the given values of the risk factors. */
export async function valueChosenPrimaries(
  model: CapitalModel,
  { label, points, secondaries }: ChosenPrimaries,
  executor: Executor<CapitalRequest>,
): Promise<number[]> {
  const { batches, spansAt, projectionsAt } = batchingOf(model, points.length, secondaries);
  const total = await executor.run(nestedTask, {
    label,
    batches,
    initial: { secondaries, ownFunds: [], pending: [], worst: [], keep: 0 },
    batchAt(index) {
      const spans = spansAt(index);
      return {
        secondaries,
        ...spans,
        factors: points.slice(spans.primaries.first, spans.primaries.end).flat(),
        sobol: false,
      };
    },
    workAt: projectionsAt,
  });
  return total.ownFunds;
}
