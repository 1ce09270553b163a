import { mean, type Rows, sum } from '@tailgrid/numerics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Point } from '../model.ts';
import { dot, subtractMultiple } from '../vectors.ts';

/** Centred, not scaled. */
export interface PrincipalComponents {
  readonly centre: Float64Array;
  /** Unit vectors, the widest first. Each is signed so that its entries do not add up to less than 0. */
  readonly axes: readonly Float64Array[];
  /** Along each axis, with n - 1 in the denominator. */
  readonly variances: readonly number[];
  readonly totalVariance: number;
}

/** A direction with less than this share of the variance is rounding error. */
const NEGLIGIBLE = 1e-13;

/** The first `count` components, or fewer if the points vary in fewer directions. */
export function principalComponents(points: readonly Point[], count: number): PrincipalComponents {
  if (points.length < 2) throw new RangeError(`principal components need at least 2 points, got ${points.length}`);
  const centre = Float64Array.from(points[0], (first, i) => first + mean(points.map((point) => point[i] - first)));
  const rows = points.map((point) => centred(point, centre));
  const squares = sum(rows.map((row) => dot(row, row)));
  if (!Number.isFinite(squares)) throw new RangeError('principal components need finite numbers');

  // With fewer points than coordinates, the points' own inner products have the same eigenvalues, at less cost.
  const columns = Array.from(centre, (_, i) => Float64Array.from(rows, (row) => row[i]));
  const wide = rows.length < columns.length;
  const leading = eigenpairs(innerProducts(wide ? rows : columns))
    .filter(({ value }) => value > NEGLIGIBLE * squares)
    .slice(0, count);
  return {
    centre,
    axes: leading.map(({ vector }) =>
      unit(wide ? Float64Array.from(columns, (column) => dot(column, vector)) : vector),
    ),
    variances: leading.map(({ value }) => value / (points.length - 1)),
    totalVariance: squares / (points.length - 1),
  };
}

/** A point's coordinates along the axes. */
export function componentScores(
  { centre, axes }: Pick<PrincipalComponents, 'centre' | 'axes'>,
  point: Point,
): number[] {
  const deviation = centred(point, centre);
  return axes.map((axis) => dot(axis, deviation));
}

/** The point with these coordinates along the first axes. */
export function pointOfScores(
  { centre, axes }: Pick<PrincipalComponents, 'centre' | 'axes'>,
  scores: readonly number[],
): Float64Array {
  const point = centre.slice();
  for (const [i, score] of scores.entries()) subtractMultiple(point, -score, axes[i]);
  return point;
}

function centred(point: Point, centre: Float64Array): Float64Array {
  if (point.length !== centre.length)
    throw new RangeError(`each point needs ${centre.length} coordinates, got ${point.length}`);
  return centre.map((middle, i) => point[i] - middle);
}

const innerProducts = (vectors: readonly Float64Array[]): Rows => vectors.map((a) => vectors.map((b) => dot(a, b)));

/** Of a symmetric matrix, the largest first. */
export function eigenpairs(symmetric: Rows): { value: number; vector: Float64Array }[] {
  const matrix = new Matrix(symmetric as number[][]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, i) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(i)) }))
    .reverse();
}

function unit(vector: Float64Array): Float64Array {
  const length = (sum(vector) < 0 ? -1 : 1) * Math.sqrt(dot(vector, vector));
  return vector.map((entry) => entry / length);
}
