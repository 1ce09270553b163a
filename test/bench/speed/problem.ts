// The work that every contender is given: the savings example, on the same primaries and the same secondaries.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cohortsOf, openingOf, outlookAfter, shocksPerProjection, stressOf } from '@tailgrid/alm';
import { capitalRequest } from '@tailgrid/capital';
import { compile } from '@tailgrid/kernel';
import { loadRunFile } from '@tailgrid/library/run-files';
import { RiskNeutralGenerator, rowsAndColumns } from '@tailgrid/market';
import { fillNormals } from '@tailgrid/numerics';
import { yearlyTermsOf } from '../../../packages/alm/src/cohorts.ts';
import { modelOf } from '../../../packages/capital/src/models/index.ts';
import { PURPOSE, primaryScenarios } from '../../../packages/capital/src/nested/scenarios.ts';

export const EXAMPLE = 'examples/savings/run.yaml';
export const PRIMARIES = 16;
export const SECONDARIES = 5000;

export async function savingsProblem() {
  const request = capitalRequest.decode((await loadRunFile(EXAMPLE)).request);
  const { seed, model } = request;
  const opening = openingOf(model.savings);
  const factorsOf = primaryScenarios(modelOf({ request }), seed, false);
  const outlooks = Array.from({ length: PRIMARIES }, (_, primary) =>
    outlookAfter(opening, stressOf(model.savings.riskFactors, factorsOf(primary))),
  );
  const shocksEach = shocksPerProjection(opening);
  const shocks = new Float64Array(SECONDARIES * shocksEach);
  const stream = { seed, purpose: PURPOSE.sharedSecondaries, owner: 0 };
  for (let i = 0; i < SECONDARIES; i++) fillNormals(stream, i, shocksEach, shocks, i * shocksEach);
  return { opening, outlooks, shocks, shocksEach };
}

/** For the Python funds: the fund, what each primary changes, and the one table of deviations that all primaries share. */
export function writeProblem(folder, { opening, outlooks, shocks }) {
  const { model, scenarioShape } = opening;
  const cohorts = cohortsOf(model);
  const tables = Object.entries(yearlyTermsOf(model, cohorts));
  const terms = Array.from({ length: model.horizon }, (_, year) =>
    cohorts.map((_, i) => Object.fromEntries(tables.map(([name, cells]) => [name, cells[year * cohorts.length + i]]))),
  );
  const asList = (_, value) => (value instanceof Float64Array ? [...value] : value);
  writeFileSync(join(folder, 'fund.json'), JSON.stringify({ opening, cohorts, terms, outlooks }, asList));

  const options = { backend: 'wasm', capacity: SECONDARIES };
  const generator = new RiskNeutralGenerator(model.riskNeutral, scenarioShape, options);
  const holder = compile(options, (kernel) => kernel.input(...rowsAndColumns(scenarioShape)));
  generator.setShocks(shocks, SECONDARIES);
  generator.generateInto(holder, holder.tables, outlooks[0]);
  writeFileSync(join(folder, 'deviations.f64'), holder.getPaths(holder.tables, SECONDARIES));
}
