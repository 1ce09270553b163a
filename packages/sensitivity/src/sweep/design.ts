import type { SensitivityColumn } from '@tailgrid/contracts';
import {
  correlationRoot,
  exp,
  fillNormals,
  indexDraws,
  log,
  normalCdf,
  type Rows,
  shuffle,
  weightedSum,
} from '@tailgrid/numerics';
import { picked, range } from '../columns.ts';
import { streamFor } from '../streams.ts';
import type { Sweep, SweptInput } from './request.ts';

export const MOST_INPUTS_FOR_ALL_SUBSETS = 10;

/** What a sweep runs. A point has a value for each input, and a case goes by its place in the list. */
export interface Design {
  readonly runs: number;
  /** The runs below this are the sample: all of a grid, or points that are independent of each other. */
  readonly points: number;
  pointAt(run: number): number[];
}

/** Bit i says whether input i is in it. */
export type Subset = number;

export const everyInput = (inputs: number): Subset => (1 << inputs) - 1;
export const isIn = (subset: Subset, input: number): boolean => ((subset >>> input) & 1) === 1;

export function designOf(sweep: Sweep, methods: readonly string[], seed: number): Design {
  return sweep.design.grid ? gridOf(sweep.inputs) : new RandomDesign(sweep, methods, seed);
}

export function runsOf(sweep: Sweep, methods: readonly string[]): number {
  return designOf(sweep, methods, 0).runs;
}

export const levelsOf = ({ values, cases }: SweptInput): number[] => (cases.length > 0 ? range(cases.length) : values);

/** The last input changes fastest. */
function gridOf(inputs: readonly SweptInput[]): Design {
  const levels = inputs.map(levelsOf);
  const runsFrom = (input: number): number => levels.slice(input).reduce((runs, { length }) => runs * length, 1);
  const strides = levels.map((_, input) => runsFrom(input + 1));
  return {
    runs: runsFrom(0),
    points: runsFrom(0),
    pointAt: (run) => levels.map((values, input) => values[Math.floor(run / strides[input]) % values.length]),
  };
}

/**
 * Each row is a random point, and then the same point with some of its inputs drawn again, given the others: first all
 * of them, and then each subset that the methods need. A block of runs holds one such turn of every row.
 */
export class RandomDesign implements Design {
  readonly rows: number;
  readonly runs: number;
  readonly points: number;
  /** For Shapley effects: whether a row has every subset, or the subsets along one random order of the inputs. */
  readonly subsets?: 'all' | 'sampled';
  readonly #inputs: readonly SweptInput[];
  readonly #correlation?: Rows;
  readonly #seed: number;
  readonly #common: Subset[];

  constructor(sweep: Sweep, methods: readonly string[], seed: number) {
    const { points = 0, subsets } = sweep.design.random ?? {};
    const { length } = sweep.inputs;
    this.rows = points;
    this.#inputs = sweep.inputs;
    this.#correlation = sweep.correlation.length > 0 ? correlationOf(sweep) : undefined;
    this.#seed = seed;
    if (methods.includes('shapley'))
      this.subsets = subsets ?? (length > MOST_INPUTS_FOR_ALL_SUBSETS ? 'sampled' : 'all');
    const singles = methods.includes('sobol') ? range(length).map((input) => 1 << input) : [];
    const wanted = this.subsets === 'all' ? range(1 << length) : singles;
    this.#common = this.subsets || singles.length > 0 ? [...new Set([0, everyInput(length), ...wanted])] : [0];
    this.runs = points * this.subsetsAt(0).length;
    this.points = points * Math.min(2, this.#common.length);
  }

  /** The inputs that are drawn again, in each block. */
  subsetsAt(row: number): Subset[] {
    return this.subsets === 'sampled'
      ? [...this.#common, ...subsetsAlong(this.orderAt(row)).slice(1, -1)]
      : this.#common;
  }

  orderAt(row: number): number[] {
    const order = range(this.#inputs.length);
    shuffle(order, indexDraws(streamFor(this.#seed, 'orders'), row));
    return order;
  }

  pointAt(run: number): number[] {
    const row = run % this.rows;
    const redrawn = this.subsetsAt(row)[Math.floor(run / this.rows)];
    const [first, second] = [this.#normals(row, 0), this.#normals(row, 1)];
    const scores = this.#correlation
      ? correlatedScores(this.#correlation, first, second, redrawn)
      : first.map((score, input) => (isIn(redrawn, input) ? second[input] : score));
    return this.#inputs.map((input, i) => valueAtScore(input, scores[i]));
  }

  #normals(row: number, draw: number): number[] {
    const normals = new Float64Array(this.#inputs.length);
    fillNormals(streamFor(this.#seed, 'design', draw), row, normals.length, normals);
    return [...normals];
  }
}

/** From none of the inputs to all, as they join in this order. */
export function subsetsAlong(order: readonly number[]): Subset[] {
  return range(order.length + 1).map((joined) => order.slice(0, joined).reduce((all, input) => all | (1 << input), 0));
}

export function correlationOf({ inputs, correlation }: Sweep): number[][] {
  const entryOf = (a: string, b: string): number =>
    correlation.find(({ between }) => between.includes(a) && between.includes(b))?.value ?? 0;
  return inputs.map((a) => inputs.map((b) => (a === b ? 1 : entryOf(a.name, b.name))));
}

/** With the kept inputs first in the Cholesky factor, new innovations for the rest draw them given the kept. */
function correlatedScores(correlation: Rows, first: number[], second: number[], redrawn: Subset): number[] {
  const scores = correlationRoot(correlation).map((row) => weightedSum(row, first));
  const order = range(scores.length).sort((a, b) => Number(isIn(redrawn, a)) - Number(isIn(redrawn, b)));
  const root = correlationRoot(order.map((input) => picked(correlation[input], order)));
  const innovations: number[] = [];
  for (const [i, input] of order.entries()) {
    const given = weightedSum(innovations, root[i]);
    if (isIn(redrawn, input)) scores[input] = given + root[i][i] * second[input];
    innovations.push((scores[input] - given) / root[i][i]);
  }
  return scores;
}

function valueAtScore(input: SweptInput, score: number): number {
  const { normal, uniform, logUniform } = input;
  if (normal) return normal.mean + normal.sd * score;
  const share = normalCdf(score);
  if (uniform.length > 0) return uniform[0] + share * (uniform[1] - uniform[0]);
  if (logUniform.length > 0) return logUniform[0] * exp(share * log(logUniform[1] / logUniform[0]));
  const levels = levelsOf(input);
  return levels[Math.min(levels.length - 1, Math.floor(share * levels.length))];
}

/** The inputs of the sample. */
export function columnsOf({ inputs }: Sweep, design: Design): SensitivityColumn[] {
  const points = range(design.points).map((run) => design.pointAt(run));
  return inputs.flatMap(({ name, cases, coordinates }, input) => {
    const values = points.map((point) => point[input]);
    if (coordinates.length === 0) return { name, values, labels: cases.map(({ label }) => label) };
    return coordinates.map((axis, i) => ({
      name: axis,
      values: values.map((place) => cases[place].coordinates[i]),
      labels: [],
    }));
  });
}
