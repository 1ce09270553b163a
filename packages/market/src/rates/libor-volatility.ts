import type { LiborMarketRates } from '@tailgrid/contracts';
import { cos, exp, expm1, inQuadrature, sin } from '@tailgrid/numerics';
import type { DiscountFactors } from './swaption.ts';

type Given<Keys extends keyof LiborMarketRates> = Required<Pick<LiborMarketRates, Keys>>;

export type LiborParameters = LiborMarketRates & Given<'a' | 'b' | 'c' | 'd' | 'theta' | 'kappa' | 'shift'>;
export type VarianceParameters = Given<'kappaV' | 'epsilon' | 'rho'>;

export const DEFAULT_ANGLES = { phiMax: 1, gamma: 0.15 } as const;

/** h(t): what the passing of time does to every volatility. */
export function timeFactor({ theta, kappa }: LiborParameters, time: number): number {
  return theta + (1 - theta) * exp(-kappa * time);
}

/**
 * The volatility of a shifted forward on each factor, before `timeFactor`, when each of `fractions` of the year has gone.
 * The forward that fixes at the m-th year end from then is at 2m and 2m + 1, for m from 1 to `farthest`.
 */
export function humpedLoadings(
  parameters: LiborParameters,
  fractions: Iterable<number>,
  farthest: number,
): Float64Array[] {
  const { a, b, c, d } = parameters;
  const directions = Array.from({ length: farthest }, (_, i) => directionOf(parameters, i + 1));
  return Array.from(fractions, (fraction) => {
    const volatilities = new Float64Array(2 * (farthest + 1));
    for (let m = 1; m <= farthest; m++) {
      const hump = (a + b * (m - fraction)) * exp(-c * (m - fraction)) + d;
      volatilities[2 * m] = hump * directions[m - 1][0];
      volatilities[2 * m + 1] = hump * directions[m - 1][1];
    }
    return volatilities;
  });
}

function directionOf(parameters: LiborParameters, m: number): [number, number] {
  const { loadings, phiMax = DEFAULT_ANGLES.phiMax, gamma = DEFAULT_ANGLES.gamma } = parameters;
  if (loadings.length === 0) {
    const angle = -phiMax * expm1(-gamma * (m - 1));
    return [cos(angle), sin(angle)];
  }
  const { first = 0, second = 0 } = loadings[Math.min(m, loadings.length) - 1];
  return [first / inQuadrature(first, second), second / inQuadrature(first, second)];
}

/** Today's one-year forward rates, by the year in which they fix. */
export function forwardRates(discountFactors: DiscountFactors): Float64Array {
  return Float64Array.from(
    { length: discountFactors.length - 1 },
    (_, k) => discountFactors[k] / discountFactors[k + 1] - 1,
  );
}
