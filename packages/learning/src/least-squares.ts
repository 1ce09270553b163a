import type { Basis, Point, Predictor, Sample } from './model.ts';
import { reduce, type Selection, selectionOf } from './qr.ts';
import { dot, solveLower, solveLowerTransposed } from './vectors.ts';

/** A weighted sum of a basis's functions, fitted to a sample. */
export class LinearFit implements Predictor {
  readonly basis: Basis;
  /** One for each function of the basis, and 0 for those that are not `used`. */
  readonly coefficients: Float64Array;
  /** The indices of the functions in the fit. Their count is its rank. */
  readonly used: readonly number[];
  /** Weighted. */
  readonly residualSquares: number;
  readonly degreesOfFreedom: number;
  readonly #lower: readonly Float64Array[];
  readonly #row: Float64Array;

  constructor({ problem, taken, lower, rotatedValues, residualSquares }: Selection) {
    this.basis = problem.basis;
    this.used = [...taken];
    this.residualSquares = residualSquares;
    this.degreesOfFreedom = problem.observations - taken.length;
    this.#lower = lower;
    this.#row = new Float64Array(this.basis.size);
    this.coefficients = new Float64Array(this.basis.size);
    for (const [i, value] of solveLowerTransposed(lower, rotatedValues).entries()) this.coefficients[taken[i]] = value;
  }

  /** The variance of a value of weight 1. It is not finite where no degree of freedom is left. */
  get residualVariance(): number {
    return this.residualSquares / this.degreesOfFreedom;
  }

  predict(point: Point): number {
    this.basis.evaluate(point, this.#row);
    return dot(this.coefficients, this.#row);
  }

  /** The variance of the prediction at a point, in units of `residualVariance`. */
  leverage(point: Point): number {
    this.basis.evaluate(point, this.#row);
    return this.unscaledVariance(this.#row);
  }

  /** The variance of a weighted sum of the coefficients, in units of `residualVariance`. */
  unscaledVariance(combination: ArrayLike<number>): number {
    const solved = solveLower(
      this.#lower,
      Float64Array.from(this.used, (index) => combination[index]),
    );
    return dot(solved, solved);
  }
}

/** Weighted least squares, by QR. A function that depends on earlier ones, over the sample, is left out. */
export function leastSquares(basis: Basis, sample: Sample): LinearFit {
  return new LinearFit(selectionOf(reduce(basis, sample), [...new Array(basis.size).keys()]));
}
