import { dot, solveLower, solveLowerTransposed, subtractMultiple } from './vectors.ts';

/** Of the conditions for a minimum, as a share of the target's standard deviation. */
const TOLERANCE = 1e-10;
const MOST_ROUNDS = 10_000;
/** Lets a Newton step be taken when the inputs in use are collinear. */
const RIDGE = 1e-11;

/**
 * Coordinate descent with soft thresholding (Friedman, Hastie and Tibshirani 2010), for columns of length 1 or 0.
 * It crawls when inputs are nearly collinear, as the points of a curve are, so Newton steps come between its sweeps.
 */
export class LassoDescent {
  readonly #columns: readonly Float64Array[];
  /** By input, once it has been in use: its correlations with every input. */
  readonly #correlations: Float64Array[] = [];
  readonly #coefficients: Float64Array;
  /** By input: its covariance with the residuals. */
  readonly #pulls: Float64Array;
  readonly #tolerance: number;

  constructor(columns: readonly Float64Array[], target: Float64Array) {
    this.#columns = columns;
    this.#coefficients = new Float64Array(columns.length);
    this.#pulls = Float64Array.from(columns, (column) => dot(column, target));
    this.#tolerance = TOLERANCE * Math.sqrt(dot(target, target));
  }

  /** Starts from the last solution. */
  solve(alpha: number): Float64Array {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (this.#sweep(alpha) <= this.#tolerance) return this.#coefficients.slice();
      let blocked = true;
      while (blocked) blocked = this.#newtonStep(alpha);
    }
    throw new RangeError(`the LASSO did not converge at the penalty ${alpha}`);
  }

  /** Returns the largest change. */
  #sweep(alpha: number): number {
    let largest = 0;
    for (const [j, coefficient] of this.#coefficients.entries()) {
      const free = coefficient + this.#pulls[j];
      const shrunk = Math.abs(free) > alpha ? free - Math.sign(free) * alpha : 0;
      largest = Math.max(largest, Math.abs(shrunk - coefficient));
      this.#set(j, shrunk);
    }
    return largest;
  }

  /** Moves toward the minimum for today's signs. Returns whether a coefficient reached 0 on the way, and stopped it. */
  #newtonStep(alpha: number): boolean {
    const coefficients = this.#coefficients;
    const used = [...coefficients.keys()].filter((j) => coefficients[j] !== 0);
    const lower = this.#cholesky(used);
    const slopes = Float64Array.from(used, (j) => this.#pulls[j] - Math.sign(coefficients[j]) * alpha);
    const step = solveLowerTransposed(lower, solveLower(lower, slopes));
    const reaches = used.map((j, i) => (coefficients[j] * step[i] < 0 ? -coefficients[j] / step[i] : Infinity));
    const length = reaches.reduce((least, reach) => Math.min(least, reach), 1);
    for (const [i, j] of used.entries()) this.#set(j, reaches[i] === length ? 0 : coefficients[j] + length * step[i]);
    return length < 1;
  }

  #cholesky(inputs: readonly number[]): Float64Array[] {
    const lower: Float64Array[] = [];
    for (const [i, j] of inputs.entries()) {
      const correlations = this.#correlationsOf(j);
      const row = solveLower(
        lower,
        Float64Array.from(inputs.slice(0, i + 1), (other) => correlations[other]),
      );
      row[i] = Math.sqrt(Math.max(row[i] - dot(row, row, 0, i), 0) + RIDGE);
      lower.push(row);
    }
    return lower;
  }

  #set(input: number, value: number): void {
    const change = value - this.#coefficients[input];
    if (change === 0) return;
    this.#coefficients[input] = value;
    subtractMultiple(this.#pulls, change, this.#correlationsOf(input));
  }

  #correlationsOf(input: number): Float64Array {
    this.#correlations[input] ??= Float64Array.from(this.#columns, (column) => dot(column, this.#columns[input]));
    return this.#correlations[input];
  }
}
