import {
  codecOf,
  type ExposureClosedForms,
  type ExposureFactorValues,
  type ExposureFitBatch,
  type ExposurePoint,
  type ExposureScenarioBatch,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { exp } from '@tailgrid/numerics';
import type { Position } from '../book/book.ts';
import { type Holding, positionsOf } from '../book/plan.ts';
import { priceDriverOf, type Today } from '../book/today.ts';
import { closedFormOf } from '../measures/closed-form.ts';
import { Layout, pricesOf } from '../pricing/layout.ts';
import { valueIn } from '../scenarios/form.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { ExposureRequest } from '../settings.ts';
import { joining, runAll } from './gather.ts';
import { layoutOf, runOf, type Session, setupOf, spansOf } from './workspace.ts';

const CELLS_PER_BATCH = 20_000;
/** In years: the zero rates that describe a curve. */
const TERMS = [1, 10];

interface Factor {
  readonly name: string;
  read(scenarios: Scenarios, scenario: Float64Array, time: number): number;
}

/** The prices and the curves that a holding depends on. */
export function factorsOf(holding: Holding, today: Today): Factor[] {
  const held = new Set([today.base, ...positionsOf(holding).flatMap(({ contract }) => contract.assets)]);
  return [...today.assets.values()]
    .filter((asset) => held.has(asset))
    .flatMap((asset) => {
      const price: Factor = {
        name: priceDriverOf(asset),
        read: (scenarios, scenario, time) => exp(valueIn(scenario, scenarios.logSpot(asset, time))),
      };
      const rateOf = (term: number): Factor => ({
        name: `${asset.name}.rate.${term}y`,
        read: (scenarios, scenario, time) => -valueIn(scenario, scenarios.logBond(asset, time, time + term)) / term,
      });
      return [...(asset === today.base ? [] : [price]), ...(asset.kind === 'currency' ? TERMS.map(rateOf) : [])];
    });
}

/** A path is a function of its number, so it is made again, and need not have been kept. */
export const scenariosTask: Task<ExposureRequest, ExposureScenarioBatch, ExposureFactorValues, ExposureFactorValues> = {
  name: 'scenarios',
  batch: codecOf('ExposureScenarioBatch'),
  partial: codecOf('ExposureFactorValues'),
  total: codecOf('ExposureFactorValues'),
  evaluate({ pass, cells, paths }, workspace) {
    const { holdings, times } = workspace.once(setupOf).plan;
    const scenarios = layoutOf(workspace, pass, 'profiles').scenarios();
    const factors = holdings.map((holding) => factorsOf(holding, scenarios.today));
    const scenario = new Float64Array(scenarios.cells);
    const values = cells.flatMap((cell, i) => {
      if (paths[i] !== paths[i - 1]) scenarios.generate(paths[i], scenario);
      const time = times[cell % times.length];
      return factors[Math.floor(cell / times.length)].map(({ read }) => read(scenarios, scenario, time));
    });
    return { values };
  },
  fold: joining('values'),
};

/** Gives each point the market on the path behind its PFE. */
export async function addScenarios(session: Session, holdings: readonly ExposurePoint[][]): Promise<void> {
  const { executor, pass, plan, book } = session;
  const widths = plan.holdings.map((holding) => factorsOf(holding, book.today).length);
  const wanted = holdings
    .flat()
    .flatMap((point, cell) => (point.tail?.path === undefined ? [] : [{ point, cell, path: point.tail.path }]))
    .sort((a, b) => a.path - b.path);
  const batches = spansOf({ first: 0, end: wanted.length }, CELLS_PER_BATCH).map(({ first, end }) => {
    const some = wanted.slice(first, end);
    return { pass, cells: some.map(({ cell }) => cell), paths: some.map(({ path }) => path) };
  });
  const label = 'finding the scenario behind each PFE';
  const { values } = await runAll(executor, scenariosTask, { label, batches, initial: { values: [] } });
  let at = 0;
  for (const { point, cell } of wanted) {
    point.factorValues = values.slice(at, at + widths[Math.floor(cell / plan.times.length)]);
    at += point.factorValues.length;
  }
}

export const closedFormsTask: Task<ExposureRequest, ExposureFitBatch, ExposureClosedForms, ExposureClosedForms> = {
  name: 'closedForms',
  batch: codecOf('ExposureFitBatch'),
  partial: codecOf('ExposureClosedForms'),
  total: codecOf('ExposureClosedForms'),
  evaluate({ pass, name: trade }, workspace) {
    const { book, grid } = workspace.once(setupOf);
    const positions = [book.positions.get(trade) as Position];
    const layout = new Layout(runOf(workspace, pass), [{ positions, times: grid.times }]);
    const scenarios = layout.scenarios();
    const forms = [...pricesOf(layout.items[0], scenarios)].map((terms, i) =>
      closedFormOf(terms, scenarios, grid.times[i]),
    );
    return { points: forms.flatMap((form, point) => (form ? [{ trade, point, form }] : [])) };
  },
  fold: joining('points'),
};

/** Gives the points of each trade their closed forms, where there are any. */
export async function addClosedForms(
  { executor, pass, plan }: Session,
  holdings: readonly ExposurePoint[][],
): Promise<void> {
  const trades = new Map(plan.scopes.filter(({ scope }) => scope === 'trade').map(({ id, holding }) => [id, holding]));
  const batches = [...trades.keys()].map((name) => ({ pass, name }));
  const { points } = await runAll(executor, closedFormsTask, {
    label: 'closed forms',
    batches,
    initial: { points: [] },
  });
  for (const { trade, point, form } of points) holdings[trades.get(trade) as number][point].closedForm = form;
}
