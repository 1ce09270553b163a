import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Rows = readonly (readonly number[])[];

/** How far below zero rounding may leave an eigenvalue of a singular matrix. */
const ROUNDING = 1e-12;

function eigen(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

export function isPositiveSemiDefinite(symmetric: Rows): boolean {
  return eigen(new Matrix(symmetric as number[][])).realEigenvalues.every((value) => value >= -ROUNDING);
}

/**
 * The lower-triangular L with L Lᵀ equal to a valid correlation matrix.
 * ml-matrix's Cholesky divides by a zero pivot, and perfectly correlated factors have one.
 */
export function correlationRoot(correlation: Rows): number[][] {
  const root = correlation.map((row) => row.map(() => 0));
  for (let i = 0; i < root.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = correlation[i][j];
      for (let k = 0; k < j; k++) rest -= root[i][k] * root[j][k];
      if (i === j) root[i][i] = rest > ROUNDING ? Math.sqrt(rest) : 0;
      else root[i][j] = root[j][j] === 0 ? 0 : rest / root[j][j];
    }
  }
  return root;
}

/** The matrix with the same eigenvectors, and each eigenvalue changed. */
export function withEigenvalues(symmetric: Matrix, change: (eigenvalue: number) => number): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = eigen(symmetric);
  return eigenvectorMatrix.mmul(Matrix.diag(realEigenvalues.map(change))).mmul(eigenvectorMatrix.transpose());
}

/** The nearest positive semi-definite matrix in the Frobenius norm (Higham 1988). Its diagonal may differ. */
export function withoutNegativeEigenvalues(symmetric: Matrix): Matrix {
  return withEigenvalues(symmetric, (value) => Math.max(value, 0));
}

/**
 * The nearest correlation matrix in the Frobenius norm, by alternating projections (Higham 2002). The variables within
 * each of the `independent` groups are kept uncorrelated.
 */
export function nearestCorrelation(symmetric: Rows, independent: Rows = []): number[][] {
  let nearest = new Matrix(symmetric as number[][]);
  let correction = Matrix.zeros(nearest.rows, nearest.columns);
  for (let step = 0; step < 10_000; step++) {
    const corrected = Matrix.sub(nearest, correction);
    const semiDefinite = withoutNegativeEigenvalues(corrected);
    correction = Matrix.sub(semiDefinite, corrected);
    nearest = semiDefinite.clone();
    for (const group of independent) for (const i of group) for (const j of group) nearest.set(i, j, 0);
    for (let i = 0; i < nearest.rows; i++) nearest.set(i, i, 1);
    if (Matrix.sub(nearest, semiDefinite).norm() < ROUNDING / 10) break;
  }
  return nearest.to2DArray();
}

/** A valid matrix with four decimals, next to the nearest one: rounding alone could make that invalid again. */
export function nearestPrintableCorrelation(symmetric: Rows): number[][] {
  const nearest = nearestCorrelation(symmetric);
  for (let shrinkage = 0; ; shrinkage += 1e-4) {
    const round = (i: number, j: number): number => Math.round(nearest[i][j] * (1 - shrinkage) * 1e4) / 1e4;
    const rounded = nearest.map((row, i) => row.map((_, j) => (i === j ? 1 : round(Math.max(i, j), Math.min(i, j)))));
    if (isPositiveSemiDefinite(rounded)) return rounded;
  }
}
