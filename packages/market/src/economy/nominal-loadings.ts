import type { Curve } from '@tailgrid/contracts';
import { inQuadrature, type Rows } from '@tailgrid/numerics';
import { yearsTo } from '../asset-model.ts';
import { yearlyDiscountFactors } from '../curve.ts';
import { decayed } from '../hull-white.ts';
import { forwardRates, humpedLoadings, type LiborParameters, timeFactor } from '../rates/libor-volatility.ts';
import type { RateSettings } from '../rates/settings.ts';

const liborOf = ({ ddlmm, ddsvlmm }: RateSettings) => (ddlmm ?? ddsvlmm) as LiborParameters | undefined;

/** How zero rates of these terms move with each independent driver today, up to a positive factor for each term. */
export function nominalLoadings(rates: RateSettings, curve: Curve, terms: readonly number[]): Rows {
  if (rates.hullWhite) return terms.map(() => [1]);
  // A LIBOR market model's first forward has fixed already, so its rates start a year on.
  const maturities = terms.map((term) => (liborOf(rates) ? term + 1 : term));
  const today = bondVolatilities(rates, curve, Math.max(...maturities))(0, 0);
  return maturities.map((maturity) => today[maturity]);
}

/** The mix of the drivers, of length 1, with which the ten-year rate rises today. In G2++ it often falls with the first. */
export function tenYearDirection(rates: RateSettings, curve: Curve): [number, number] {
  const [[first, second = 0]] = nominalLoadings(rates, curve, [10]);
  const length = inQuadrature(first, second);
  return length > 0 ? [first / length, second / length] : [1, 0];
}

/**
 * When a fraction of a year has gone: how far the log price of a zero-coupon bond falls as each independent driver
 * rises, by its maturity from 0 to `lastYear`.
 */
export function bondVolatilities(
  rates: RateSettings,
  curve: Curve,
  lastYear: number,
): (year: number, fraction: number) => Rows {
  const libor = liborOf(rates);
  if (libor) return liborVolatilities(libor, curve, lastYear);
  return (year, fraction) =>
    yearsTo(lastYear).map((maturity) => gaussianVolatilities(rates, Math.max(maturity - year - fraction, 0)));
}

function gaussianVolatilities({ hullWhite, g2 }: RateSettings, term: number): number[] {
  if (hullWhite) {
    const { meanReversion, sigma } = hullWhite as Required<typeof hullWhite>;
    return [sigma * decayed(meanReversion, term)];
  }
  const { a, sigma, b, eta, rho } = g2 as Required<NonNullable<typeof g2>>;
  const second = eta * decayed(b, term);
  return [sigma * decayed(a, term) + rho * second, Math.sqrt(1 - rho * rho) * second];
}

/** With the forwards frozen at today's. */
function liborVolatilities(
  parameters: LiborParameters,
  curve: Curve,
  lastYear: number,
): ReturnType<typeof bondVolatilities> {
  const weights = forwardRates(yearlyDiscountFactors(curve, lastYear)).map(
    (forward) => (forward + parameters.shift) / (1 + forward),
  );
  return (year, fraction) => {
    const [loadings] = humpedLoadings(parameters, [fraction], lastYear - year);
    const scale = timeFactor(parameters, year + fraction);
    const bonds = yearsTo(year + 1).map(() => [0, 0]);
    for (let fixing = year + 1; fixing < lastYear; fixing++)
      bonds.push(bonds[fixing].map((sum, i) => sum + scale * weights[fixing] * loadings[2 * (fixing - year) + i]));
    return bonds;
  };
}
