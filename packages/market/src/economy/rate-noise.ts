import type { Curve } from '@tailgrid/contracts';
import { weightedSum } from '@tailgrid/numerics';
import { gaussLegendre } from '@tailgrid/numerics/quadrature';
import { type RateNoise, yearsTo } from '../asset-model.ts';
import type { RateSettings } from '../rates/settings.ts';
import { bondVolatilities } from './nominal-loadings.ts';

const NODES_IN_YEAR = 4;

/**
 * For a driver with these correlations to those of the nominal rates. Exact for Hull-White and G2++; a LIBOR market
 * model's forwards are frozen at today's.
 */
export function rateNoise(rates: RateSettings, curve: Curve, years: number, correlations: number[]): RateNoise {
  const { nodes, weights } = gaussLegendre(NODES_IN_YEAR, 0, 1);
  const volatilitiesAt = bondVolatilities(rates, curve, years);
  const variances = yearsTo(years).fill(0);
  const covariances = yearsTo(years - 1).map((year) => {
    const byMaturity = yearsTo(years).fill(0);
    for (const [node, fraction] of nodes.entries()) {
      for (const [maturity, volatilities] of volatilitiesAt(year, fraction).entries()) {
        variances[maturity] += weights[node] * weightedSum(volatilities, volatilities);
        byMaturity[maturity] += weights[node] * weightedSum(correlations, volatilities);
      }
    }
    return byMaturity;
  });
  return { variances, covariances };
}
