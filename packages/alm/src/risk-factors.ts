import type { Problem } from '@tailgrid/contracts';
import { exp, isPositiveSemiDefinite, nearestPrintableCorrelation, type Rows } from '@tailgrid/numerics';
import { z } from 'zod';

export const RISK_FACTOR_NAMES = [
  'rateLevel',
  'rateSlope',
  'equity',
  'property',
  'spread',
  'mortality',
  'lapse',
  'expense',
  'volatility',
] as const;

export type RiskFactorName = (typeof RISK_FACTOR_NAMES)[number];

export const isRateShift = (name: RiskFactorName): boolean => name === 'rateLevel' || name === 'rateSlope';

const MOST_RATE_SHIFT = 0.1;

export const riskFactorSchema = z
  .strictObject({
    name: z.enum(RISK_FACTOR_NAMES),
    drift: z.number().min(-1).max(1).default(0),
    volatility: z.number().min(0).max(1),
  })
  .superRefine((factor, context) => {
    for (const key of ['drift', 'volatility'] as const) {
      if (!isRateShift(factor.name) || Math.abs(factor[key]) <= MOST_RATE_SHIFT) continue;
      const message = `must be within ${MOST_RATE_SHIFT} for a rate, where 0.01 is one point, got ${factor[key]}`;
      context.addIssue({ code: 'custom', path: [key], message });
    }
  });

export type RiskFactor = z.output<typeof riskFactorSchema>;

/**
 * What the first year brought. `rateLevel` and `rateSlope` are added to the zero rates; `equity` and `property` are what
 * 1 invested became; the others multiply their assumption. A risk that is left out does not move, and earns the risk-free rate.
 */
export type Stress = Partial<Record<RiskFactorName, number>>;

/** `draws` are standard normals, already correlated, in the order of the factors. */
export function stressOf(factors: readonly RiskFactor[], draws: ArrayLike<number>): Stress {
  const stress: Stress = {};
  for (const [i, { name, drift, volatility }] of factors.entries()) {
    const move = drift + volatility * draws[i];
    stress[name] = isRateShift(name) ? move : exp(move - (volatility * volatility) / 2);
  }
  return stress;
}

/** The paths lead into a list of rows, each with its `values`. */
export function correlationProblems(names: readonly string[], matrix: Rows): Problem[] {
  if (matrix.length !== names.length || matrix.some((row) => row.length !== names.length)) {
    return [{ path: [], message: `needs one row and one column for each risk factor: ${names.join(', ')}` }];
  }
  const problems = matrix.flatMap((row, i) =>
    row.flatMap((value, j): Problem[] => {
      const path = [i, 'values', j];
      if (i === j) return value === 1 ? [] : [{ path, message: `must be 1 on the diagonal, got ${value}` }];
      if (Math.abs(value) > 1) return [{ path, message: `must be from -1 to 1, got ${value}` }];
      if (j > i || value === matrix[j][i]) return [];
      return [{ path, message: `must equal that of ${names[j]} with ${names[i]}, ${matrix[j][i]}, got ${value}` }];
    }),
  );
  return problems.length > 0 || isPositiveSemiDefinite(matrix) ? problems : [notSemiDefinite(names, matrix)];
}

/** Points at the entry that has furthest to move. */
function notSemiDefinite(names: readonly string[], matrix: Rows): Problem {
  const nearest = nearestPrintableCorrelation(matrix);
  const entries = matrix.flatMap((row, i) => row.map((value, j) => ({ i, j, move: Math.abs(value - nearest[i][j]) })));
  const { i, j } = entries.reduce((furthest, entry) => (entry.move > furthest.move ? entry : furthest));
  const rows = nearest.map((row, k) => `  ${names[k]}, ${row.join(', ')}`).join('\n');
  return {
    path: [i, 'values', j],
    message: `the matrix is not positive semi-definite; the nearest valid one has ${nearest[i][j]} here, and is:\n${rows}`,
  };
}
