import type { NestedBatch, NestedSums, Span } from '@tailgrid/contracts';
import type { Workspace } from '@tailgrid/engine';
import { modelOf, notFinite, projectorOf } from '../models/index.ts';
import type { CapitalModel } from '../models/model.ts';
import type { CapitalRequest } from '../request.ts';
import { groupEdges } from './groups.ts';
import { loadInTurn, primaryScenarios, secondariesOf } from './scenarios.ts';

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
  const sums: number[] = new Array(scenarios.length * width).fill(0);

  const accumulate = (row: number, held: Span, values: Float64Array): void => {
    let group = edges.findLastIndex((edge) => edge <= held.first);
    for (let secondary = held.first; secondary < held.end; secondary++) {
      if (secondary === edges[group + 1]) group++;
      const value = values[secondary - held.first];
      if (!Number.isFinite(value)) {
        const name = batch.factors.length > 0 ? 'a stressed scenario' : `primary ${primaries.first + row}`;
        throw notFinite(model, `${name}, secondary ${secondary}`, scenarios[row], value);
      }
      sums[row * width + group] += value;
    }
  };

  const postponed: (() => void)[] = [];
  const project = (row: number, held: Span): void => {
    const ordered = projector.order?.(scenarios[row]);
    if (ordered) postponed.push(() => accumulate(row, held, ordered()));
    else accumulate(row, held, projections[row]());
  };

  const loaded = (row: number): Iterable<Span> =>
    loadInTurn(projector, secondariesOf(model, seed, plan, primaries.first + row), span);
  if (plan.shared) for (const held of loaded(0)) for (const row of scenarios.keys()) project(row, held);
  else for (const row of scenarios.keys()) for (const held of loaded(row)) project(row, held);
  for (const read of postponed) read();
  return { groups, primaries, sums };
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
