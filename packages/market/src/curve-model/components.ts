import { mean, type Rows, sum, weightedSum } from '@tailgrid/numerics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface PrincipalComponents {
  /** Falling. Rounding may leave the last a little below zero. */
  readonly eigenvalues: number[];
  /** Unit vectors, each signed so that its first entry that is not zero is positive. */
  readonly axes: number[][];
}

/** Between series of equal length, with that length as the divisor. */
export function covarianceOf(series: Rows): number[][] {
  const centred = series.map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  return centred.map((one) => centred.map((other) => weightedSum(one, other) / one.length));
}

export function principalComponents(covariance: Rows): PrincipalComponents {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(covariance as number[][]), {
    assumeSymmetric: true,
  });
  const order = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  return {
    eigenvalues: order.map((k) => realEigenvalues[k]),
    axes: order.map((k) => {
      const axis = eigenvectorMatrix.getColumn(k);
      const sign = Math.sign(axis.find((entry) => entry !== 0) ?? 1);
      return axis.map((entry) => sign * entry);
    }),
  };
}

/** The share of the variance that the first component explains, then the first two, and so on. */
export function cumulativeShares(eigenvalues: readonly number[]): number[] {
  return eigenvalues.map((_, k) => sum(eigenvalues.slice(0, k + 1)) / sum(eigenvalues));
}
