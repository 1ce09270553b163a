import { codecOf, type ExposurePass, type Span } from '@tailgrid/contracts';
import type { Executor, Workspace } from '@tailgrid/engine';
import { Book } from '../book/book.ts';
import { type Grid, gridOf } from '../book/grid.ts';
import { type CreditSet, creditSetsOf, type ProfilePlan, profilePlanOf } from '../book/plan.ts';
import { pathsPerReplicate } from '../models/choices.ts';
import { Layout } from '../pricing/layout.ts';
import { Simulation } from '../pricing/simulation.ts';
import type { Run } from '../scenarios/model.ts';
import type { ExposureRequest } from '../settings.ts';

export type Space = Workspace<ExposureRequest>;

/** What follows from a request without simulating. */
export interface Setup {
  readonly request: ExposureRequest;
  readonly book: Book;
  readonly grid: Grid;
  readonly plan: ProfilePlan;
  readonly creditSets: readonly CreditSet[];
}

/** What a round is asked in. */
export interface Session extends Setup {
  readonly executor: Executor<ExposureRequest>;
  readonly pass: ExposurePass;
}

export function setupOf({ request }: Pick<Space, 'request'>): Setup {
  const book = new Book(request);
  const grid = gridOf(request, book);
  const plan = profilePlanOf(book, grid.times, request.perTrade);
  return { request, book, grid, plan, creditSets: creditSetsOf(book, grid.times) };
}

export function runOf(workspace: Space, pass: ExposurePass | undefined): Run {
  return { request: workspace.request, pass: pass as ExposurePass, today: workspace.once(setupOf).book.today };
}

export type Purpose = 'profiles' | 'credit';

export function layoutOf(workspace: Space, pass: ExposurePass | undefined, purpose: Purpose): Layout {
  const { plan, creditSets } = workspace.once(setupOf);
  const units =
    purpose === 'profiles' ? plan.holdings.flat() : creditSets.flatMap(({ unit, before }) => [unit, before ?? unit]);
  return new Layout(runOf(workspace, pass), units);
}

const latestSimulation = (): { key?: string; simulation?: Simulation } => ({});

/** A thread keeps the latest, since rounds come one after another. */
export function simulationOf(workspace: Space, pass: ExposurePass | undefined, purpose: Purpose): Simulation {
  const latest = workspace.once(latestSimulation);
  const key = `${purpose} ${codecOf('ExposurePass')
    .encode(pass as ExposurePass)
    .join()}`;
  if (latest.key !== key) {
    latest.simulation = new Simulation(layoutOf(workspace, pass, purpose), workspace.backend);
    latest.key = key;
  }
  return latest.simulation as Simulation;
}

export function spansOf({ first, end }: Span, size: number): Span[] {
  return Array.from({ length: Math.ceil((end - first) / size) }, (_, i) => ({
    first: first + i * size,
    end: Math.min(first + (i + 1) * size, end),
  }));
}

const BATCH = { values: 20_000_000, step: 256, mostPaths: 32_768, fewest: 8 };

/** Batches fix the order of sums, so they depend on the request alone. None straddles two replicates. */
export function pathBatchesOf({ request, book, plan }: Setup): Span[] {
  const valuesPerPath = (plan.holdings.length + book.positions.size / 4 + 4) * plan.times.length;
  const wanted = Math.min(BATCH.values / valuesPerPath, request.paths / BATCH.fewest, BATCH.mostPaths);
  const replicates = spansOf({ first: 0, end: request.paths }, pathsPerReplicate(request) || request.paths);
  return replicates.flatMap((paths) => spansOf(paths, BATCH.step * Math.ceil(wanted / BATCH.step)));
}
