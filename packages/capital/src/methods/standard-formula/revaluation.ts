import { codecOf, type SecondaryPlan, type ShockBatch, type ShockedMeans } from '@tailgrid/contracts';
import { ComputationFailed, type Task, type Workspace } from '@tailgrid/engine';
import { modelOf } from '../../models/index.ts';
import type { SimulatedResponse } from '../../models/model.ts';
import { microsecondsEach } from '../../nested/batching.ts';
import { groupEdges, groupSizes } from '../../nested/groups.ts';
import { loadInTurn, secondariesOf } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import type { MethodContext } from '../method.ts';
import type { StandardFormulaMethod } from './settings.ts';
import { type ShockName, shocksOf } from './shocks.ts';

/** Each batch compiles a fund of its own, so a shock is cut into several only when it takes longer than this. */
const MICROSECONDS_PER_BATCH = 3e5;
/** Nor is it cut below this many secondaries: a large book takes as long to compile as to project a hundred times. */
const FEWEST_SECONDARIES = 500;

export interface Scenario {
  readonly shock: ShockName;
  readonly cohorts: readonly number[];
}

export interface Revaluations {
  readonly label: string;
  readonly scenarios: readonly Scenario[];
  /** Shared ones are those of today's valuation. Either way, every scenario of a round sees the same. */
  readonly secondaries: SecondaryPlan;
}

/** One round, which also values the fund unshocked. Gives each scenario's loss on each group of secondaries. */
export async function lossesByGroup(
  { label, scenarios, secondaries }: Revaluations,
  { model, executor }: MethodContext,
): Promise<number[][]> {
  const edges = groupEdges(secondaries);
  const groups = edges.length - 1;
  const microseconds = secondaries.count * microsecondsEach(model);
  const mostSlices = Math.min(groups, secondaries.count / FEWEST_SECONDARIES);
  let slices = 1;
  while (2 * slices <= mostSlices && microseconds / slices > MICROSECONDS_PER_BATCH) slices *= 2;
  const groupsAt = (index: number): { first: number; end: number } => {
    const first = ((index % slices) * groups) / slices;
    return { first, end: first + groups / slices };
  };
  const all = [{ shock: undefined, cohorts: [] }, ...scenarios];
  const { means } = await executor.run(shockTask, {
    label,
    batches: all.length * slices,
    initial: { means: [] },
    batchAt(index) {
      const { shock, cohorts } = all[Math.floor(index / slices)];
      return { shock, cohorts: [...cohorts], secondaries, groups: groupsAt(index) };
    },
    workAt: (index) => edges[groupsAt(index).end] - edges[groupsAt(index).first],
  });
  return scenarios.map((_, i) =>
    means.slice(0, groups).map((before, group) => before - means[(i + 1) * groups + group]),
  );
}

export const shockTask: Task<CapitalRequest, ShockBatch, ShockedMeans, ShockedMeans> = {
  name: 'shock',
  batch: codecOf('ShockBatch'),
  partial: codecOf('ShockedMeans'),
  total: codecOf('ShockedMeans'),
  evaluate,
  fold(total, { means }) {
    total.means.push(...means);
    return total;
  },
};

function evaluate(batch: ShockBatch, workspace: Workspace<CapitalRequest>): ShockedMeans {
  const { secondaries: plan, groups, cohorts } = batch as Required<ShockBatch>;
  const { request, backend } = workspace;
  const model = workspace.once(modelOf);
  const name = batch.shock as ShockName | undefined;
  const shock = name && shocksOf(request.method.standardFormula as StandardFormulaMethod)[name];
  const projector = (model.shocks as SimulatedResponse).projector(backend, shock, cohorts);
  const edges = groupEdges(plan).slice(groups.first, groups.end + 1);
  const sizes = groupSizes(plan).slice(groups.first, groups.end);
  const sums = sizes.map(() => 0);
  const span = { first: edges[0], end: edges[sizes.length] };
  let group = 0;
  for (const held of loadInTurn(projector, secondariesOf(model, request.seed, plan, 'today'), span)) {
    const values = projector.project();
    for (let secondary = held.first; secondary < held.end; secondary++) {
      const value = values[secondary - held.first];
      if (!Number.isFinite(value))
        throw new ComputationFailed(`shock ${name ?? 'none'}, secondary ${secondary}: the projection gave ${value}`);
      if (secondary === edges[group + 1]) group++;
      sums[group] += value;
    }
  }
  return { means: sums.map((total, i) => total / sizes[i]) };
}
