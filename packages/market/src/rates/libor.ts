import { ComputationFailed } from '@tailgrid/engine';
import { exp } from '@tailgrid/numerics';
import { ZERO_RATES } from '../curve.ts';
import { liborPricer, stochasticLiborPricer } from './libor-swaptions.ts';
import {
  forwardRates,
  humpedLoadings,
  type LiborParameters,
  timeFactor,
  type VarianceParameters,
} from './libor-volatility.ts';
import type { NominalRates, RatePath, RateSimulator, Simulation } from './model.ts';

/** Lognormal forwards can explode. By the time one gets this high, the path's deflator has left it little weight. */
const FORWARD_RATE_CAP = ZERO_RATES.most;

export function capWarnings(cappedPaths: number, paths: number, which = 'paths'): string[] {
  if (cappedPaths === 0) return [];
  return [
    `On ${cappedPaths} of ${paths} ${which} a forward rate reached ${100 * FORWARD_RATE_CAP}%, and was held there. A larger shift makes that rarer.`,
  ];
}

interface Scheme {
  readonly stepsPerYear: number;
  /** One for each factor, and then one for the variance if it moves. */
  readonly shocksPerStep: number;
  readonly variance?: VarianceParameters;
}

/** The displaced LIBOR market model, with two factors and one-year forwards. */
export function liborRates(parameters: LiborParameters): NominalRates {
  return ratesOf(parameters, { stepsPerYear: 4, shocksPerStep: 2 }, (curve) => liborPricer(parameters, curve));
}

/** The same with one square-root process that scales every variance. */
export function stochasticLiborRates(parameters: LiborParameters & VarianceParameters): NominalRates {
  const scheme = { stepsPerYear: 12, shocksPerStep: 3, variance: parameters };
  return ratesOf(parameters, scheme, (curve) => stochasticLiborPricer(parameters, curve));
}

function ratesOf(parameters: LiborParameters, scheme: Scheme, pricer: NominalRates['pricer']): NominalRates {
  return {
    shocksPerYear: scheme.stepsPerYear * scheme.shocksPerStep,
    pricer,
    simulator: (simulation) => simulatorOf(parameters, scheme, simulation),
  };
}

/** Under the spot measure, whose numeraire rolls over one-year bonds. Volatilities are taken at the middle of each step. */
function simulatorOf(parameters: LiborParameters, scheme: Scheme, simulation: Simulation): RateSimulator {
  const { stepsPerYear, shocksPerStep, variance: process } = scheme;
  const { longestTerms, discountFactors, settledYears, volatilityScale } = simulation;
  const forwards = new Forwards(forwardRates(discountFactors), parameters.shift);
  const rootStep = Math.sqrt(1 / stepsPerYear);
  const middles = Array.from({ length: stepsPerYear }, (_, step) => (step + 0.5) / stepsPerYear);
  const humps = humpedLoadings(parameters, middles, discountFactors.length);
  const deviations = Float64Array.from(
    { length: longestTerms.length * stepsPerYear },
    (_, step) => volatilityScale * rootStep * timeFactor(parameters, (step + 0.5) / stepsPerYear),
  );

  return (shocks, path) => {
    forwards.reset();
    let variance = 1;
    for (let year = 0; year < longestTerms.length; year++) {
      const drivers = path.driversIn(year + 1).fill(0);
      for (let inYear = 0; inYear < stepsPerYear && year >= settledYears; inYear++) {
        const step = year * stepsPerYear + inYear;
        const [first, second] = [shocks[step * shocksPerStep], shocks[step * shocksPerStep + 1]];
        forwards.move(year, humps[inYear], deviations[step] * Math.sqrt(Math.max(variance, 0)), first, second);
        drivers[0] += first * rootStep;
        drivers[1] += second * rootStep;
        if (process)
          variance = nextVariance(process, variance, 1 / stepsPerYear, first, shocks[step * shocksPerStep + 2]);
      }
      forwards.record(year + 1, path);
    }
  };
}

/** Full truncation (Lord, Koekkoek and van Dijk 2010): the variance may go below 0, and counts as 0 while it is there. */
function nextVariance(
  process: VarianceParameters,
  variance: number,
  years: number,
  first: number,
  own: number,
): number {
  const { kappaV, epsilon, rho } = process;
  const positive = Math.max(variance, 0);
  const shock = rho * first + Math.sqrt(1 - rho * rho) * own;
  return variance + kappaV * (1 - positive) * years + epsilon * Math.sqrt(positive * years) * shock;
}

/** exp, which is most of a path's cost. Padé's approximant is five times as quick, and good to 1e-12 for a usual step. */
function growthOf(change: number): number {
  if (Math.abs(change) > 0.3) return exp(change);
  const square = change * change;
  const even = 1 + square * (3 / 28 + square * (1 / 1680));
  const odd = change * (1 / 2 + square * (1 / 84));
  return (even + odd) / (even - odd);
}

/** The shifted forwards of one path, by the year in which they fix. */
class Forwards {
  readonly #today: Float64Array;
  readonly #shifted: Float64Array;
  readonly #shift: number;
  #capped = false;

  constructor(today: Float64Array, shift: number) {
    this.#today = today.map((forward) => forward + shift);
    // A request's own curve is checked sooner, but a shock can make another.
    const year = this.#today.findIndex((shifted) => !(shifted > 0));
    if (year >= 0)
      throw new ComputationFailed(
        `the shift ${shift} is too small for the forward rate ${today[year]} of year ${year}`,
      );
    this.#shifted = this.#today.slice();
    this.#shift = shift;
  }

  reset(): void {
    this.#shifted.set(this.#today);
    this.#capped = false;
  }

  /**
   * One step, in the year after `year`. The drift is the mean of those at its two ends (Hunter, Jäckel and Joshi 2001).
   * A forward's drift depends only on earlier ones, which have already moved, and on itself, which alone is predicted.
   */
  move(year: number, loadings: Float64Array, deviation: number, firstShock: number, secondShock: number): void {
    const shifted = this.#shifted;
    const rest = 1 - this.#shift;
    const cap = FORWARD_RATE_CAP + this.#shift;
    let first = firstShock;
    let second = secondShock;
    for (let k = year + 1, at = 2; k < shifted.length; k++, at += 2) {
      const onFirst = deviation * loadings[at];
      const onSecond = deviation * loadings[at + 1];
      const variance = onFirst * onFirst + onSecond * onSecond;
      const before = shifted[k];
      const share = before / (rest + before);
      const change = onFirst * first + onSecond * second - variance / 2;
      const predicted = before * (1 + change * (1 + change / 2) + variance * share);
      const meanShare = (share + predicted / (rest + predicted)) / 2;
      const after = before * growthOf(change + variance * meanShare);
      if (after > cap) this.#capped = true;
      shifted[k] = Math.min(after, cap);
      first += onFirst * meanShare;
      second += onSecond * meanShare;
    }
  }

  record(year: number, path: RatePath): void {
    const [shifted, rest, curve] = [this.#shifted, 1 - this.#shift, path.curveAt(year)];
    path.deflators[year] = path.deflators[year - 1] / (rest + shifted[year - 1]);
    for (let term = 1; term < curve.length; term++) curve[term] = curve[term - 1] / (rest + shifted[year + term - 1]);
    path.capped = this.#capped;
  }
}
