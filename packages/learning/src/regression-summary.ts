import { betaCdf, log, studentCriticalValue } from '@tailgrid/numerics';
import type { LinearFit } from './least-squares.ts';
import { adjustedR2, squaresAboutMean } from './scores.ts';

const CONFIDENCE = 0.95;

/** A fit that is exact, or has no degree of freedom left, has estimates alone. */
export interface CoefficientSummary {
  /** Of its function in the basis. */
  readonly index: number;
  readonly estimate: number;
  readonly standardError?: number;
  readonly t?: number;
  /** Two-sided. */
  readonly p?: number;
  /** The 95% interval. */
  readonly low?: number;
  readonly high?: number;
}

export interface RegressionSummary {
  readonly coefficients: CoefficientSummary[];
  readonly r2?: number;
  readonly adjustedR2?: number;
  readonly logLikelihood?: number;
  /** The criteria count the coefficients, and not the variance of the errors. */
  readonly aic?: number;
  readonly bic?: number;
}

/** The classical inference, for independent normal errors, on an unweighted fit of `values` with an intercept. */
export function regressionSummary(fit: LinearFit, values: ArrayLike<number>): RegressionSummary {
  const { used, residualSquares, degreesOfFreedom } = fit;
  const [rows, squares] = [values.length, squaresAboutMean(values)];
  const r2 = squares > 0 ? 1 - residualSquares / squares : undefined;
  const estimates = used.map((index) => ({ index, estimate: fit.coefficients[index] }));
  if (r2 === undefined || residualSquares === 0 || degreesOfFreedom < 1) return { coefficients: estimates, r2 };

  const critical = studentCriticalValue(CONFIDENCE, degreesOfFreedom);
  const logLikelihood = (-rows / 2) * (log((2 * Math.PI * residualSquares) / rows) + 1);
  return {
    coefficients: estimates.map(({ index, estimate }) => {
      const alone = fit.coefficients.map((_, other) => Number(other === index));
      const standardError = Math.sqrt(fit.residualVariance * fit.unscaledVariance(alone));
      const t = estimate / standardError;
      const p = betaCdf(degreesOfFreedom / (degreesOfFreedom + t * t), degreesOfFreedom / 2, 0.5);
      const margin = critical * standardError;
      return { index, estimate, standardError, t, p, low: estimate - margin, high: estimate + margin };
    }),
    r2,
    adjustedR2: adjustedR2(r2, rows, used.length - 1),
    logLikelihood,
    aic: 2 * used.length - 2 * logLikelihood,
    bic: log(rows) * used.length - 2 * logLikelihood,
  };
}
