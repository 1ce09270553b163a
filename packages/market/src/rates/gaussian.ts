import { correlationRoot, exp, weightedSum } from '@tailgrid/numerics';
import { GaussianFactors } from './gaussian-factors.ts';
import { gaussianPricer } from './gaussian-swaptions.ts';
import type { NominalRates, RateSimulator, Simulation } from './model.ts';

/** Hull-White or G2++. A year takes a normal for each Brownian motion, and then one for the rest of each factor's integral. */
export function gaussianRates(model: GaussianFactors): NominalRates {
  return {
    shocksPerYear: 2 * model.factors.length,
    pricer: (discountFactors) => gaussianPricer(model, discountFactors),
    simulator: (simulation) => simulatorOf(model.scaled(simulation.volatilityScale), simulation),
  };
}

/** Turns a year's normals into each Brownian motion's gain, and then the noise in each factor's integral for a sigma of 1. */
function yearlyRoot({ parameters, rho }: GaussianFactors): number[][] {
  const unit = new GaussianFactors(
    parameters.map(({ meanReversion }) => ({ meanReversion, sigma: 1 })),
    rho,
  );
  const { factors } = unit;
  const rowOf = (i: number, ofDrivers: (j: number) => number, ofIntegrals: (j: number) => number): number[] =>
    [ofDrivers, ofIntegrals].flatMap((covariance) => factors.map((_, j) => unit.correlation(i, j) * covariance(j)));
  return correlationRoot([
    ...factors.map((_, i) =>
      rowOf(
        i,
        () => 1,
        (j) => factors[j].driverCovariance(1),
      ),
    ),
    ...factors.map((factor, i) =>
      rowOf(
        i,
        () => factor.driverCovariance(1),
        (j) => factor.integralCovariance(factors[j], 1),
      ),
    ),
  ]);
}

/** Exact, in steps of a year. */
function simulatorOf(
  model: GaussianFactors,
  { longestTerms, discountFactors, settledYears }: Simulation,
): RateSimulator {
  const { factors, parameters } = model;
  const count = factors.length;
  const root = yearlyRoot(model);
  const decays = parameters.map(({ meanReversion }) => exp(-meanReversion));
  const terms = Array.from({ length: Math.max(...longestTerms) + 1 }, (_, term) => term);
  const [xDurations, yDurations] = [0, 1].map((i) => terms.map((term) => factors[i]?.duration(term) ?? 0));
  const yearEnds = longestTerms.map((longest, row) => {
    const [year, elapsed] = [row + 1, Math.max(0, row + 1 - settledYears)];
    const priceAt = (term: number): number =>
      (discountFactors[year + term] / discountFactors[year]) * exp(model.convexity(elapsed, term));
    return {
      deflator: discountFactors[year] * exp(-model.integralVariance(elapsed) / 2),
      prices: terms.slice(0, longest + 1).map(priceAt),
    };
  });

  return (shocks, path) => {
    const state = [0, 0];
    let integral = 0;
    for (let year = 1; year <= yearEnds.length; year++) {
      const normals = shocks.subarray((year - 1) * 2 * count, year * 2 * count);
      for (let i = 0; i < count && year > settledYears; i++) {
        const { meanReversion, sigma } = parameters[i];
        const noise = sigma * weightedSum(root[count + i], normals);
        integral += state[i] * factors[i].duration(1) + noise;
        state[i] = state[i] * decays[i] + sigma * weightedSum(root[i], normals) - meanReversion * noise;
        path.driversIn(year)[i] = normals[i];
      }
      const { deflator, prices } = yearEnds[year - 1];
      const curve = path.curveAt(year);
      path.deflators[year] = deflator * exp(-integral);
      for (let term = 1; term < prices.length; term++)
        curve[term] = prices[term] * exp(-xDurations[term] * state[0] - yDurations[term] * state[1]);
    }
  };
}
