import {
  codecOf,
  type FundValuation,
  type SecondaryPlan,
  type TodayBatch,
  type TodayValues,
} from '@tailgrid/contracts';
import type { Executor, Task, Workspace } from '@tailgrid/engine';
import { Draws } from '@tailgrid/market';
import { noMoments, pooled, standardError } from '@tailgrid/numerics';
import { modelOf } from '../models/index.ts';
import type { CapitalModel, SimulatedToday, TodayProjector } from '../models/model.ts';
import type { CapitalRequest } from '../request.ts';
import { groupEdges, groupSizes } from './groups.ts';
import { loadInTurn, secondariesOf } from './scenarios.ts';

export interface Today {
  readonly ownFunds0: number;
  /** Empty where own funds are exact. */
  readonly ownFunds0ByGroup: number[];
  /** Of own funds; 0 where they are exact, or where one draw cannot tell. */
  readonly standardError: number;
  readonly valuation?: FundValuation;
}

export function projectionsToday({ today }: CapitalModel, secondaries: SecondaryPlan): number {
  return 'ownFunds' in today ? 0 : secondaries.count + 1;
}

/** Own funds today: free where the model has a closed form, and otherwise one round. */
export async function valueToday(
  model: CapitalModel,
  secondaries: SecondaryPlan,
  executor: Executor<CapitalRequest>,
): Promise<Today> {
  const { today } = model;
  if ('ownFunds' in today) return { ownFunds0: today.ownFunds, ownFunds0ByGroup: [], standardError: 0 };
  const sizes = groupSizes(secondaries);
  const total = await executor.run(todayTask, {
    label: 'valuing the fund today',
    batches: sizes.length + 1,
    initial: { groupMeans: [], ...noMoments(today.measures) },
    batchAt: (group) => ({ secondaries, group, withoutVolatility: group === sizes.length }),
    workAt: (group) => sizes[group] ?? 1,
  });
  const valuation = today.describe?.(total, total.withoutVolatility as number);
  return {
    ownFunds0: total.means[0],
    ownFunds0ByGroup: total.groupMeans,
    standardError: standardError(total, 0) ?? 0,
    valuation,
  };
}

export const todayTask: Task<CapitalRequest, TodayBatch, TodayValues, TodayValues> = {
  name: 'today',
  batch: codecOf('TodayBatch'),
  partial: codecOf('TodayValues'),
  total: codecOf('TodayValues'),
  evaluate,
  fold: (total, partial) =>
    partial.withoutVolatility === undefined
      ? { ...pooled(total, partial), groupMeans: [...total.groupMeans, ...partial.groupMeans] }
      : { ...total, withoutVolatility: partial.withoutVolatility },
};

function projectorOf(workspace: Workspace<CapitalRequest>): TodayProjector {
  return (workspace.once(modelOf).today as SimulatedToday).projector(workspace.backend);
}

function evaluate(batch: TodayBatch, workspace: Workspace<CapitalRequest>): TodayValues {
  const plan = batch.secondaries as SecondaryPlan;
  const model = workspace.once(modelOf);
  const projector = workspace.once(projectorOf);
  const { measures } = model.today as SimulatedToday;
  if (batch.withoutVolatility) {
    projector.useSecondaries(new Float64Array(model.shocksPerProjection), 1);
    return { groupMeans: [], ...noMoments(0), withoutVolatility: projector.projectWithoutVolatility()[0] };
  }

  const [first, end] = groupEdges(plan).slice(batch.group);
  const secondaries = secondariesOf(model, workspace.request.seed, plan, 'today');
  const draws = new Draws(measures, plan.antithetic);
  for (const held of loadInTurn(projector, secondaries, { first, end })) draws.add(held.first, projector.project());
  return { groupMeans: [draws.moments.means[0]], ...draws.moments };
}
