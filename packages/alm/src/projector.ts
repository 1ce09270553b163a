import {
  type CompiledKernel,
  type CompileOptions,
  compile,
  type Index,
  type Kernel,
  LANES,
  type Table,
  type Vec,
} from '@tailgrid/kernel';
import {
  rowsAndColumns,
  type SecondaryGenerator,
  secondaryGenerator,
  shocksPerYear,
  type Uncertainty,
  type YearEnd,
  yearEndOf,
} from '@tailgrid/market';
import type { Accounts } from './fund/accounts.ts';
import { Fund } from './fund/fund.ts';
import type { Opening } from './opening.ts';
import type { Outlook } from './outlook.ts';

/** Chooses what a projection reports: it declares an output, and fills it year by year. The rest is never computed. */
export type Measurement = (
  kernel: Kernel,
  opening: Opening,
) => {
  readonly output: Table;
  record(year: Index, accounts: Accounts<Vec>, market: YearEnd): void;
};

type Tables = Readonly<Record<'forwards' | 'deviations' | 'cashFlows' | 'bookReleases' | 'scales' | 'output', Table>>;

/** The scenarios loaded at once are read for one outlook after another, so they should stay in a core's own cache. */
const SCENARIO_BYTES = 1 << 20;

export function shocksPerProjection({ model }: Opening): number {
  return model.horizon * shocksPerYear(model.riskNeutral);
}

/** Runs the fund over a few secondary scenarios at a time. */
export class FundProjector {
  /** The most secondaries at a time. */
  readonly capacity: number;
  readonly #generator: SecondaryGenerator;
  readonly #kernel: CompiledKernel<Tables>;
  #paths = 0;
  #generatedFor?: Uncertainty;

  constructor(opening: Opening, measurement: Measurement, backend: CompileOptions['backend']) {
    const [rows, columns] = rowsAndColumns(opening.scenarioShape);
    this.capacity = LANES * Math.min(32, Math.ceil(SCENARIO_BYTES / (8 * rows * columns * LANES)));
    const options = { backend, capacity: this.capacity };
    this.#generator = secondaryGenerator(opening.model, opening.scenarioShape, options);
    this.#kernel = compile(options, (kernel) => project(kernel, opening, measurement));
  }

  /** Standard normals: one secondary's after another's. */
  useSecondaries(shocks: Float64Array, count: number): void {
    this.#generator.setShocks(shocks, count);
    this.#paths = count;
    this.#generatedFor = undefined;
  }

  /** The measurement's output: one secondary's after another's. */
  project(outlook: Outlook): Float64Array {
    const kernel = this.#kernel;
    const { deviations } = kernel.tables;
    const last = this.#generatedFor;
    if (last?.settledYears !== outlook.settledYears || last.volatilityScale !== outlook.volatilityScale) {
      this.#generator.generateInto(kernel, deviations, outlook);
      this.#generatedFor = outlook;
    }
    return this.#run(outlook, this.#paths);
  }

  /** The same on scenarios from another generator, given as deviations from the outlook's forwards. */
  projectOver(deviations: Float64Array, count: number, outlook: Outlook): Float64Array {
    this.#kernel.setPaths(this.#kernel.tables.deviations, deviations, count);
    this.#generatedFor = undefined;
    return this.#run(outlook, count);
  }

  #run(outlook: Outlook, paths: number): Float64Array {
    const kernel = this.#kernel;
    const { forwards, cashFlows, bookReleases, scales, output } = kernel.tables;
    kernel.setShared(forwards, outlook.forwards);
    kernel.setShared(cashFlows, outlook.bondSchedule.cashFlows);
    kernel.setShared(bookReleases, outlook.bondSchedule.bookReleases);
    kernel.setShared(scales, [outlook.mortalityScale, outlook.lapseScale, outlook.expenseScale]);
    kernel.run(paths);
    return kernel.getPaths(output, paths);
  }
}

function project(kernel: Kernel, opening: Opening, measurement: Measurement): Tables {
  const shape = rowsAndColumns(opening.scenarioShape);
  const ladderYears = opening.bondSchedule.cashFlows.length;
  const [forwards, deviations] = [kernel.shared(...shape), kernel.input(...shape)];
  const bondSchedule = { cashFlows: kernel.shared(ladderYears), bookReleases: kernel.shared(ladderYears) };
  const scales = kernel.shared(3);
  const fund = new Fund(kernel, opening, {
    bondSchedule,
    scales: { mortality: scales.at(0), lapse: scales.at(1), expense: scales.at(2) },
  });
  const { output, record } = measurement(kernel, opening);
  kernel.loop(0, opening.model.horizon, (year) => {
    const market = yearEndOf(forwards, deviations, year, opening.scenarioShape);
    record(year, fund.projectYear(year, market), market);
  });
  return { forwards, deviations, ...bondSchedule, scales, output };
}
