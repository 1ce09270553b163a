import { exp, log } from '@tailgrid/numerics';
import type { Point } from './model.ts';
import { dot, solveLower, solveLowerTransposed, zeroVectors } from './vectors.ts';

/** Of a Gaussian process with a constant mean and Matérn's 5/2 correlation. */
export interface Covariance {
  readonly lengthScales: readonly number[];
  readonly variance: number;
  /** The variance of noise at every point, beside what is known of each. */
  readonly nugget: number;
}

export interface KrigingSample {
  readonly points: readonly Point[];
  readonly values: ArrayLike<number>;
  /** Of each value's noise, where it is known. */
  readonly noiseVariances?: ArrayLike<number>;
}

/** √5 times the distance, in length scales. */
function separation(a: Point, b: Point, lengthScales: readonly number[]): number {
  let squares = 0;
  for (let k = 0; k < lengthScales.length; k++) {
    const gap = (a[k] - b[k]) / lengthScales[k];
    squares += gap * gap;
  }
  return Math.sqrt(5 * squares);
}

export function maternCorrelation(a: Point, b: Point, lengthScales: readonly number[]): number {
  const s = separation(a, b, lengthScales);
  return (1 + s + (s * s) / 3) * exp(-s);
}

/** A sample's covariance matrix K, factored, and the mean and weights that follow from it. */
export class KrigingSystem {
  readonly mean: number;
  /** K⁻¹ (values - mean). */
  readonly residualWeights: Float64Array;
  /** The weights of the values in `mean`, and its variance. */
  readonly meanWeights: Float64Array;
  readonly meanVariance: number;
  /** The rows of L, in K = L Lᵀ. */
  readonly lower: readonly Float64Array[];
  readonly points: readonly Point[];
  readonly covariance: Covariance;
  readonly #centred: Float64Array;

  constructor({ points, values, noiseVariances }: KrigingSample, covariance: Covariance) {
    const { lengthScales, variance, nugget } = covariance;
    const lower = points.map((_, i) => new Float64Array(i + 1));
    for (const [i, row] of lower.entries()) {
      for (let j = 0; j < i; j++) {
        row[j] =
          (variance * maternCorrelation(points[i], points[j], lengthScales) - dot(row, lower[j], 0, j)) / lower[j][j];
      }
      // The pivot is at least the noise, but for rounding.
      const noise = nugget + (noiseVariances?.[i] ?? 0);
      row[i] = Math.sqrt(noise + Math.max(0, variance - dot(row, row, 0, i)));
    }
    this.points = points;
    this.covariance = covariance;
    this.lower = lower;
    const ones = new Float64Array(points.length).fill(1);
    const solvedOnes = this.solve(ones.slice());
    this.meanVariance = 1 / dot(ones, solvedOnes);
    this.meanWeights = solvedOnes.map((value) => value * this.meanVariance);
    this.mean =
      values[0] +
      dot(
        this.meanWeights,
        Float64Array.from(values, (value) => value - values[0]),
      );
    this.#centred = Float64Array.from(values, (value) => value - this.mean);
    this.residualWeights = this.solve(this.#centred.slice());
  }

  /** Replaces b by K⁻¹ b. */
  solve(b: Float64Array): Float64Array {
    return solveLowerTransposed(this.lower, solveLower(this.lower, b));
  }

  /** Up to a constant. */
  get logLikelihood(): number {
    return this.lower.reduce((total, row, i) => total - log(row[i]), -dot(this.#centred, this.residualWeights) / 2);
  }

  /** In the logarithms of the length scales, the variance and the nugget (Rasmussen and Williams 2006, equation 5.9). */
  logLikelihoodGradient(): number[] {
    const { points, residualWeights } = this;
    const { lengthScales, variance, nugget } = this.covariance;
    const inverseColumns = this.#inverseOfLower();
    const byScale = new Float64Array(lengthScales.length);
    let [offDiagonal, diagonal] = [0, 0];
    for (let i = 0; i < points.length; i++) {
      diagonal += (residualWeights[i] * residualWeights[i] - dot(inverseColumns[i], inverseColumns[i], i)) / 2;
      for (let j = 0; j < i; j++) {
        const s = separation(points[i], points[j], lengthScales);
        const pull = (residualWeights[i] * residualWeights[j] - dot(inverseColumns[i], inverseColumns[j], i)) * exp(-s);
        offDiagonal += pull * (1 + s + (s * s) / 3);
        for (let k = 0; k < byScale.length; k++) {
          const gap = points[i][k] - points[j][k];
          byScale[k] += pull * (1 + s) * gap * gap;
        }
      }
    }
    return [
      ...lengthScales.map((scale, k) => ((5 / 3) * variance * byScale[k]) / (scale * scale)),
      variance * (offDiagonal + diagonal),
      nugget * diagonal,
    ];
  }

  /** By columns. */
  #inverseOfLower(): Float64Array[] {
    const { lower } = this;
    const columns = zeroVectors(lower.length, lower.length);
    for (const [j, column] of columns.entries()) {
      column[j] = 1 / lower[j][j];
      for (let i = j + 1; i < lower.length; i++) column[i] = -dot(lower[i], column, j, i) / lower[i][i];
    }
    return columns;
  }
}
