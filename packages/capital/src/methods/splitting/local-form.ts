import type { Particle } from '@tailgrid/contracts';
import { fitPolynomial, monomialsUpTo, type Powers } from '@tailgrid/learning';
import { mean } from '@tailgrid/numerics';

const POINTS_PER_TERM = 2;
const MOST_TERMS = 120;
/** In root-mean-square residuals. Without it, places where the form is too high would never be proposed. */
const MARGIN = 2;

/** Whether own funds may lie below the threshold, going by a polynomial fitted to the points that are known. */
export function localForm(known: readonly Particle[], threshold: number): (draws: readonly number[]) => boolean {
  const sample = { points: known.map(({ draws }) => draws), values: known.map(({ ownFunds }) => ownFunds) };
  const terms = termsFor(known[0].draws.length, Math.min(known.length / POINTS_PER_TERM, MOST_TERMS));
  const form = fitPolynomial(terms, sample);
  const residuals = known.map(({ draws, ownFunds }) => ownFunds - form.predict(draws));
  const ceiling = threshold + MARGIN * Math.sqrt(mean(residuals.map((residual) => residual * residual)));
  return (draws) => form.predict(draws) < ceiling;
}

/** The whole cubic if there is room for it; else it loses its cross terms, degree by degree, and then its powers. */
function termsFor(factors: number, most: number): Powers[] {
  const cubic = monomialsUpTo(factors, 3).map((powers) => ({
    powers,
    degree: powers.reduce((total, power) => total + power),
    pure: powers.filter((power) => power > 0).length <= 1,
  }));
  const crossedUpTo = (highest: number): typeof cubic => cubic.filter(({ degree, pure }) => pure || degree <= highest);
  const terms = [3, 2, 1].map(crossedUpTo).find(({ length }) => length <= most);
  return (terms ?? cubic.filter(({ degree }) => degree <= 1)).map(({ powers }) => powers);
}
