// ml-matrix's QR holds the whole design, refuses a deficient rank, and is 20 times slower on 20,000 rows by 100.

import type { Basis, Sample } from './model.ts';
import { dot, subtractMultiple, zeroVectors } from './vectors.ts';

/** Few enough that a block stays in the processor's cache. */
const ROWS_A_BLOCK = 128;
/** A column is dependent when no more than this share of its length lies outside the columns before it. */
const DEPENDENT = 1e-9;

/** A least-squares problem in as many rows as it has columns. Any choice of columns fits as it does on the sample. */
export interface ReducedProblem {
  readonly basis: Basis;
  /** Of positive weight. */
  readonly observations: number;
  /** The columns of R in [design | values] = QR. */
  readonly columns: readonly Float64Array[];
}

/** Householder's QR, a block of rows at a time, so that the design is never held whole. */
export function reduce(basis: Basis, { points, values, weights }: Sample): ReducedProblem {
  const width = basis.size + 1;
  const columns = zeroVectors(width, width);
  const block = zeroVectors(width, ROWS_A_BLOCK);
  const row = new Float64Array(width);
  let observations = 0;
  for (let i = 0; i < points.length; i++) {
    const root = Math.sqrt(weights ? weights[i] : 1);
    if (root === 0) continue;
    basis.evaluate(points[i], row);
    row[basis.size] = values[i];
    const slot = observations++ % ROWS_A_BLOCK;
    for (let j = 0; j < width; j++) {
      block[j][slot] = root * row[j];
      if (!Number.isFinite(block[j][slot])) throw new RangeError(`observation ${i} has no finite value or weight`);
    }
    if (slot === ROWS_A_BLOCK - 1) absorb(columns, block);
  }
  absorb(columns, block);
  return { basis, observations, columns };
}

/** Reflects the rows of a block into the triangle above them, and leaves zeros in their place. */
function absorb(triangle: readonly Float64Array[], block: readonly Float64Array[]): void {
  for (let j = 0; j < block.length; j++) {
    const below = block[j];
    const squaresBelow = dot(below, below);
    const diagonal = triangle[j][j];
    const reflected = (diagonal > 0 ? -1 : 1) * Math.sqrt(diagonal * diagonal + squaresBelow);
    const head = diagonal - reflected;
    const scale = -1 / (reflected * head);
    if (squaresBelow > 0 && Number.isFinite(scale)) {
      for (let k = j + 1; k < block.length; k++) {
        const factor = scale * (head * triangle[k][j] + dot(below, block[k]));
        triangle[k][j] -= factor * head;
        subtractMultiple(block[k], factor, below);
      }
      triangle[j][j] = reflected;
    }
    below.fill(0);
  }
}

/** The QR of some of a problem's columns, taken one at a time in any order. */
export class Selection {
  readonly problem: ReducedProblem;
  readonly taken: number[] = [];
  readonly #columns: Float64Array[];
  readonly #values: Float64Array;
  readonly #waiting: Set<number>;

  /** Only `candidates` can be taken. */
  constructor(problem: ReducedProblem, candidates: Iterable<number>) {
    this.problem = problem;
    this.#columns = problem.columns.map((column) => column.slice());
    this.#values = this.#columns[problem.basis.size];
    this.#waiting = new Set(candidates);
  }

  get waiting(): Iterable<number> {
    return this.#waiting;
  }

  get residualSquares(): number {
    return dot(this.#values, this.#values, this.taken.length);
  }

  /** The rows of Rᵀ, for the columns taken. */
  get lower(): Float64Array[] {
    return this.taken.map((index) => this.#columns[index]);
  }

  /** Qᵀ times the values. */
  get rotatedValues(): Float64Array {
    return this.#values.slice(0, this.taken.length);
  }

  /** How far taking a column would lower the residual squares. */
  gainOf(index: number): number {
    const squares = this.#independentSquares(index);
    const along = dot(this.#columns[index], this.#values, this.taken.length);
    return squares === 0 ? 0 : (along / squares) * along;
  }

  /** A column that depends on those already taken is passed over. */
  take(index: number): void {
    this.#waiting.delete(index);
    const squares = this.#independentSquares(index);
    if (squares === 0) return;
    const column = this.#columns[index];
    const row = this.taken.length;
    const reflected = (column[row] > 0 ? -1 : 1) * Math.sqrt(squares);
    column[row] -= reflected;
    for (const other of [...this.#waiting, this.problem.basis.size]) {
      const target = this.#columns[other];
      subtractMultiple(target, -dot(column, target, row) / (reflected * column[row]), column, row);
    }
    column[row] = reflected;
    this.taken.push(index);
  }

  #independentSquares(index: number): number {
    const column = this.#columns[index];
    const squares = dot(column, column, this.taken.length);
    return squares > DEPENDENT * DEPENDENT * dot(column, column) ? squares : 0;
  }
}

/** Takes `columns` in order. `others` can be taken later. */
export function selectionOf(
  problem: ReducedProblem,
  columns: readonly number[],
  others: readonly number[] = [],
): Selection {
  const selection = new Selection(problem, [...columns, ...others]);
  for (const index of columns) selection.take(index);
  return selection;
}
