import { ComputationFailed } from '@tailgrid/engine';
import { bestOfStarts, type LeastSquaresProblem } from '@tailgrid/numerics/optimisers';
import type { Smile } from './models.ts';

const MOST_VOL_ERROR = 0.02;

/** The parameters that fit a smile best. `problem` has one residual for each strike, in volatility. */
export function fitSmile(
  { moneyness }: Smile,
  problem: LeastSquaresProblem,
  starts: readonly (readonly number[])[],
): number[] {
  const { parameters, residuals } = bestOfStarts(problem, starts);
  const errors = Array.from(residuals, Math.abs);
  const worst = Math.max(...errors);
  if (worst <= MOST_VOL_ERROR) return parameters;
  throw new ComputationFailed(
    `the model cannot fit the smile: at a moneyness of ${moneyness[errors.indexOf(worst)]} its volatility is out by ${worst.toFixed(3)}, and the limit is ${MOST_VOL_ERROR}`,
  );
}
