import { ComputationFailed } from '@tailgrid/engine';
import {
  type Backend,
  type CompiledKernel,
  compile,
  type Index,
  type Kernel,
  type Table,
  type Vec,
} from '@tailgrid/kernel';
import type { Form } from '../scenarios/form.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import { collapsed } from './series.ts';
import type { Term } from './term.ts';

/** Rounding must not give a bought option a negative value, or a sold one a positive value. */
export type Sign = 'positive' | 'negative' | 'any';

const MOST_NUMBERS = 40_000_000;
/** Paths priced together: as many as keep their cells within a core's cache. */
const BLOCK = { cells: 1 << 15, step: 16, most: 128 };

/** Lists of varying length, end to end. */
class Lists {
  readonly starts: number[] = [];
  readonly lengths: number[] = [];
  readonly values: number[] = [];
  longest = 0;

  add(values: readonly number[]): void {
    this.starts.push(this.values.length);
    this.lengths.push(values.length);
    this.longest = Math.max(this.longest, values.length);
    for (const value of values) this.values.push(value);
  }
}

class Forms {
  readonly constants: number[] = [];
  readonly loadings = new Lists();
  readonly cells: number[] = [];

  add({ constant, cells, loadings }: Form): void {
    this.constants.push(constant);
    this.loadings.add(loadings);
    for (const cell of cells) this.cells.push(cell);
  }
}

/** Every price of a run, as flat tables. The kernel is the same for any book, and only these differ. */
export class PriceList {
  readonly scenarios: Scenarios;
  readonly floors: number[] = [];
  readonly caps: number[] = [];
  readonly series = { cells: new Lists(), odd: new Lists(), even: new Lists() };
  readonly linear = { amounts: new Lists(), logPrices: new Forms() };
  readonly contingent = { amounts: new Lists(), logPrices: new Forms(), scores: new Forms() };

  constructor(scenarios: Scenarios) {
    this.scenarios = scenarios;
  }

  /** Gives the price's row. */
  add(terms: readonly Term[], sign: Sign = 'any'): number {
    const { series, rest } = collapsed(terms, (cell) => this.scenarios.lawOf(cell));
    this.series.cells.add(series.map(({ cell }) => cell));
    for (const { coefficients } of series) {
      this.series.odd.add(coefficients.filter((_, i) => i % 2 === 0));
      this.series.even.add(coefficients.filter((_, i) => i % 2 === 1));
    }
    for (const { logPrice, score } of rest) {
      (score ? this.contingent : this.linear).logPrices.add(logPrice);
      if (score) this.contingent.scores.add(score);
    }
    this.linear.amounts.add(rest.filter(({ score }) => !score).map(({ amount }) => amount));
    this.contingent.amounts.add(rest.filter(({ score }) => score).map(({ amount }) => amount));
    this.caps.push(sign === 'negative' ? 0 : Infinity);
    this.#refuseIfTooLong();
    return this.floors.push(sign === 'positive' ? 0 : -Infinity) - 1;
  }

  #refuseIfTooLong(): void {
    const cells = this.linear.logPrices.cells.length + 2 * this.contingent.logPrices.cells.length;
    if (2 * this.series.odd.values.length + 4 * cells <= MOST_NUMBERS) return;
    throw new ComputationFailed(
      'the book has too many prices for one run: set perTrade to false, give fewer times, or run groups apart',
    );
  }
}

/** Evaluates a list of prices on a block of paths. */
export class Pricer {
  readonly capacity: number;
  readonly #scenarios: Scenarios;
  readonly #kernel: CompiledKernel<{ scenario: Table; prices: Table }>;
  readonly #block: Float64Array;
  readonly #paths: readonly Float64Array[];
  readonly #prices: Float64Array;

  constructor(list: PriceList, backend: Backend) {
    const [{ cells }, rows] = [list.scenarios, list.floors.length];
    const fitting = BLOCK.step * Math.floor(BLOCK.cells / BLOCK.step / (cells + rows));
    const capacity = Math.min(Math.max(fitting, 2 * BLOCK.step), BLOCK.most);
    this.capacity = capacity;
    this.#scenarios = list.scenarios;
    this.#kernel = compile({ backend, capacity }, (kernel) => trace(kernel, list));
    this.#block = new Float64Array(capacity * cells);
    this.#paths = Array.from({ length: capacity }, (_, i) => this.#block.subarray(i * cells, (i + 1) * cells));
    this.#prices = new Float64Array(capacity * rows);
  }

  /** A row's price on each path of the latest block. */
  row(row: number): Float64Array {
    return this.#prices.subarray(row * this.capacity, (row + 1) * this.capacity);
  }

  price(firstPath: number, paths: number): void {
    const { scenario, prices } = this.#kernel.tables;
    for (let i = 0; i < paths; i++) this.#scenarios.generate(firstPath + i, this.#paths[i]);
    this.#kernel.setPaths(scenario, this.#block, paths);
    this.#kernel.run(paths);
    this.#kernel.getCells(prices, paths, this.#prices);
  }
}

function trace(kernel: Kernel, list: PriceList): { scenario: Table; prices: Table } {
  const { series, linear, contingent, floors, caps } = list;
  const [scenario, prices] = [kernel.input(list.scenarios.cells), kernel.output(floors.length)];
  // The kernel checks each subscript at its worst: the last start plus the longest length.
  const forms = [linear.logPrices, contingent.logPrices, contingent.scores].map(({ loadings }) => loadings);
  const all = [series.cells, series.odd, linear.amounts, contingent.amounts, ...forms];
  const padding = new Array<number>(Math.max(...all.map(({ longest }) => longest))).fill(0);
  const entry = (values: readonly number[], i: Index): Vec => kernel.constants(values.concat(padding)).at(i);
  const integer = (values: readonly number[], i: Index): Index => kernel.lookup(values.concat(padding), i);
  const fold = ({ starts, lengths }: Lists, i: Index, next: (total: Vec, j: Index) => Vec): Vec => {
    const [start, total] = [integer(starts, i), kernel.variable()];
    kernel.loop(0, integer(lengths, i), (j) => total.set(next(total.get(), start.plus(j))));
    return total.get();
  };
  const sum = (lists: Lists, i: Index, term: (j: Index) => Vec): Vec =>
    fold(lists, i, (total, j) => total.add(term(j)));

  const form = ({ constants, loadings, cells }: Forms, i: Index): Vec =>
    sum(loadings, i, (j) => scenario.at(integer(cells, j)).mul(entry(loadings.values, j))).add(entry(constants, i));
  const polynomial = (i: Index): Vec => {
    const x = scenario.at(integer(series.cells.values, i));
    const [square, { odd, even }] = [x.mul(x), series];
    // Two powers at a step, so that each waits for half as many before it.
    return fold(odd, i, (total, j) => total.mul(square).add(x.mul(entry(odd.values, j)).add(entry(even.values, j))));
  };
  const plainTerm = (i: Index): Vec => form(linear.logPrices, i).exp().mul(entry(linear.amounts.values, i));
  // A barrier's mirror image can be a vast price times a vanishing chance.
  const contingentTerm = (i: Index): Vec =>
    normalCdf(form(contingent.scores, i))
      .mul(form(contingent.logPrices, i).min(700).exp())
      .mul(entry(contingent.amounts.values, i));

  kernel.loop(0, floors.length, (row) => {
    const price = sum(series.cells, row, polynomial)
      .add(sum(linear.amounts, row, plainTerm))
      .add(sum(contingent.amounts, row, contingentTerm));
    prices.set(row, price.clamp(entry(floors, row), entry(caps, row)));
  });
  return { scenario, prices };
}

const ABOVE = [
  0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871, 221.213596169931,
  220.206867912376,
];
const BELOW = [
  0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674, 637.333633378831,
  793.826512519948, 440.413735824752,
];

/** To 1e-14, and without a branch (Hart 1968, approximation 5666). */
function normalCdf(score: Vec): Vec {
  const distance = score.abs().min(40);
  const polynomial = ([first, second, ...rest]: number[]): Vec =>
    rest.reduce((sum, coefficient) => sum.mul(distance).add(coefficient), distance.mul(first).add(second));
  const tail = distance.mul(distance).mul(-0.5).exp().mul(polynomial(ABOVE)).div(polynomial(BELOW));
  return score.lt(0).select(tail, tail.complement());
}
