import type { NestedBatch, NestedSums, Span } from '@tailgrid/contracts';
import { ComputationFailed, type Workspace } from '@tailgrid/engine';
import { modelOf } from '../models/index.ts';
import type { CapitalModel, PrimaryProjector } from '../models/model.ts';
import type { CapitalRequest } from '../request.ts';
import { groupEdges } from './groups.ts';
import { loadInTurn, primaryScenarios, secondariesOf } from './scenarios.ts';

function projectorOf(workspace: Workspace<CapitalRequest>): PrimaryProjector {
  return workspace.once(modelOf).projector(workspace.backend);
}

/** The work of a nested simulation: projects each of a batch's primaries over each of its secondaries, and sums by group. */
export function sumProjections(batch: NestedBatch, workspace: Workspace<CapitalRequest>): NestedSums {
  const { secondaries: plan, groups, primaries } = batch as Required<NestedBatch>;
  const model = workspace.once(modelOf);
  const projector = workspace.once(projectorOf);
  const { seed } = workspace.request;
  const edges = groupEdges(plan).slice(groups.first, groups.end + 1);
  const span = { first: edges[0], end: edges[edges.length - 1] };
  const width = groups.end - groups.first;

  const scenarios = factorsOf(batch, primaries, model, seed);
  const projections = scenarios.map((factors) => projector.prepare(factors));
  const sums = new Float64Array(scenarios.length * width);

  const accumulate = (row: number, held: Span): void => {
    const values = projections[row]();
    let group = edges.findLastIndex((edge) => edge <= held.first);
    for (let secondary = held.first; secondary < held.end; secondary++) {
      if (secondary === edges[group + 1]) group++;
      const value = values[secondary - held.first];
      if (!Number.isFinite(value)) {
        const name = batch.factors.length > 0 ? 'a stressed scenario' : `primary ${primaries.first + row}`;
        const factors = scenarios[row].map((factor, i) => `${model.factors[i]} ${factor.toFixed(3)}`).join(', ');
        throw new ComputationFailed(
          `${name}, secondary ${secondary}: the projection gave ${value} (factors: ${factors})`,
        );
      }
      sums[row * width + group] += value;
    }
  };

  const loaded = (row: number): Iterable<Span> =>
    loadInTurn(projector, secondariesOf(model, seed, plan, primaries.first + row), span);
  if (plan.shared) for (const held of loaded(0)) for (const row of scenarios.keys()) accumulate(row, held);
  else for (const row of scenarios.keys()) for (const held of loaded(row)) accumulate(row, held);
  return { groups, primaries, sums: [...sums] };
}

function factorsOf(
  { factors, sobol }: NestedBatch,
  { first, end }: Span,
  model: CapitalModel,
  seed: number,
): number[][] {
  const count = model.factors.length;
  const drawn = primaryScenarios(model, seed, sobol);
  return Array.from({ length: end - first }, (_, row) =>
    factors.length > 0 ? factors.slice(row * count, (row + 1) * count) : drawn(first + row),
  );
}
