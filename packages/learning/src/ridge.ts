import { leastSquares } from './least-squares.ts';
import { identityBasis, type Sample } from './model.ts';
import { reduce } from './qr.ts';
import { StandardisedLinear, standardised } from './standardised.ts';

/**
 * For each `alpha`, minimises half the mean squared error plus `alpha` times the sum of the squared coefficients (Hoerl
 * and Kennard 1970). Inputs are standardised on this sample, constant ones are dropped, and the intercept is free.
 */
export function fitRidgePath(sample: Sample, alphas: readonly number[]): StandardisedLinear[] {
  const { target, columns, means, deviations } = standardised(sample);
  const basis = identityBasis(columns.length);
  const rowsOf = (matrix: readonly Float64Array[]): number[][] =>
    Array.from(matrix[0], (_, row) => matrix.map((column) => column[row]));
  const reduced = reduce(basis, { points: rowsOf(columns), values: target.column }).columns;
  const triangle = rowsOf(reduced.slice(0, basis.size));
  const values = [...reduced[basis.size], ...columns.map(() => 0)];
  return alphas.map((alpha) => {
    if (!(alpha >= 0)) throw new RangeError(`the penalty must be at least 0, got ${alpha}`);
    // The penalty is the squared error of one more row for each input, which QR solves without squaring the design.
    const penalties = columns.map((_, i) => columns.map((_, j) => (i === j ? Math.sqrt(2 * alpha) : 0)));
    const { coefficients } = leastSquares(basis, { points: [...triangle, ...penalties], values });
    return new StandardisedLinear(target.mean, coefficients, means, deviations);
  });
}
