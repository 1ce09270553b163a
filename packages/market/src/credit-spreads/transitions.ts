import { type Rows, sum, weightedSum } from '@tailgrid/numerics';
import { EigenvalueDecomposition, Matrix, pseudoInverse } from 'ml-matrix';

/** Published generators are rounded, so a row's sum may be this far from 0. The diagonal takes up the difference. */
const ROW_TOLERANCE = 0.0005;
/** Of the generator, when it is rebuilt from its eigenvectors. */
const REBUILT_WITHIN = 1e-9;

/** A rating generator, with default as its last state, taken apart into modes that each die away at their own speed. */
export class RatingTransitions {
  /** The eigenvalues of the ratings' block, with their signs turned. */
  readonly speeds: readonly number[];
  readonly #block: Matrix;
  readonly #hasCycles: boolean;
  readonly #vectors: Matrix;
  readonly #inverse: Matrix;

  /** The generator must have a row for each rating, and may have one for default. */
  constructor(generator: Rows) {
    const ratings = generator[0].length - 1;
    const balanced = generator.slice(0, ratings).map((row, i) => row.with(i, row[i] - sum(row)).slice(0, ratings));
    this.#block = new Matrix(balanced);
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(this.#block);
    this.speeds = realEigenvalues.map((value) => Math.max(-value, 0));
    this.#hasCycles = imaginaryEigenvalues.some((value) => value !== 0);
    this.#vectors = eigenvectorMatrix;
    this.#inverse = pseudoInverse(eigenvectorMatrix);
  }

  /** Why its modes cannot stand for the generator, if they cannot. */
  get fault(): string | undefined {
    if (this.#hasCycles) return 'has complex eigenvalues, which this model cannot take';
    const rebuilt = this.#combined(this.speeds.map((speed) => -speed));
    const isWhole =
      Matrix.sub(rebuilt, this.#block).norm() < REBUILT_WITHIN && this.#vectors.norm() * this.#inverse.norm() < 1e6;
    return isWhole
      ? undefined
      : 'has repeated eigenvalues without eigenvectors of their own; make the rates of leaving each rating differ';
  }

  /** A rating's chance of survival is the sum of these weights times what is left of each mode. */
  survivalWeights(rating: number): number[] {
    const ones = this.speeds.map(() => 1);
    return this.speeds.map(
      (_, mode) => this.#vectors.get(rating, mode) * weightedSum(this.#inverse.getRow(mode), ones),
    );
  }

  /** The transition matrix, default included, when so much is left of each mode. */
  matrix(left: readonly number[]): number[][] {
    const rows = this.#combined(left).to2DArray();
    return [...rows.map((row) => [...row, 1 - sum(row)]), [...left.map(() => 0), 1]];
  }

  #combined(modes: readonly number[]): Matrix {
    return this.#vectors.mmul(Matrix.diag([...modes])).mmul(this.#inverse);
  }
}

/** What is wrong with the yearly rates at which the rating at `own` moves to each state, if anything. */
export function generatorRowFault(row: readonly number[], own: number, ratings: number): string | undefined {
  if (row.length !== ratings + 1)
    return `must have ${ratings + 1} rates, one for each rating and then default, got ${row.length}`;
  const negative = row.find((rate, i) => i !== own && rate < 0);
  if (negative !== undefined) return `may be negative only for the rating itself, got ${negative}`;
  if (Math.abs(sum(row)) > ROW_TOLERANCE)
    return `must sum to 0, as a row of a generator does, got ${Number(sum(row).toPrecision(4))}`;
  return undefined;
}
