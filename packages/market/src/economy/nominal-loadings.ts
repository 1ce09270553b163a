import type { Curve } from '@tailgrid/contracts';
import { inQuadrature, type Rows } from '@tailgrid/numerics';
import { yearlyDiscountFactors } from '../curve.ts';
import { decayed } from '../hull-white.ts';
import { forwardRates, humpedLoadings, type LiborParameters } from '../rates/libor-volatility.ts';
import type { RateSettings } from '../rates/settings.ts';

/** How zero rates of these terms move with each independent driver today, up to a positive factor for each term. */
export function nominalLoadings({ g2, ddlmm, ddsvlmm }: RateSettings, curve: Curve, terms: readonly number[]): Rows {
  const libor = (ddlmm ?? ddsvlmm) as LiborParameters | undefined;
  if (libor) return terms.map((term) => liborLoadings(libor, curve, term));
  if (!g2) return terms.map(() => [1]);
  const { a, sigma, b, eta, rho } = g2 as Required<typeof g2>;
  return terms.map((term) => [
    sigma * decayed(a, term) + rho * eta * decayed(b, term),
    Math.sqrt(1 - rho * rho) * eta * decayed(b, term),
  ]);
}

/** The mix of the drivers, of length 1, with which the ten-year rate rises today. In G2++ it often falls with the first. */
export function tenYearDirection(rates: RateSettings, curve: Curve): [number, number] {
  const [[first, second = 0]] = nominalLoadings(rates, curve, [10]);
  const length = inQuadrature(first, second);
  return length > 0 ? [first / length, second / length] : [1, 0];
}

/** Of the forwards that fix at years 1 to `term`: today's own has fixed already. */
function liborLoadings(parameters: LiborParameters, curve: Curve, term: number): number[] {
  const forwards = forwardRates(yearlyDiscountFactors(curve, term + 1));
  const [volatilities] = humpedLoadings(parameters, [0], term);
  return [0, 1].map((factor) =>
    forwards.reduce(
      (sum, forward, k) => sum + (volatilities[2 * k + factor] * (forward + parameters.shift)) / (1 + forward),
      0,
    ),
  );
}
