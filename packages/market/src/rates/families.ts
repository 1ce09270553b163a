import type { G2Rates, HullWhiteRates, Problem } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import { gaussianRates } from './gaussian.ts';
import { GaussianFactors } from './gaussian-factors.ts';
import { roughGaussianPricer } from './gaussian-swaptions.ts';
import { liborRates, stochasticLiborRates } from './libor.ts';
import { liborPricer } from './libor-swaptions.ts';
import type { LiborParameters, VarianceParameters } from './libor-volatility.ts';
import type { NominalRates } from './model.ts';
import type { Quote } from './quotes.ts';
import { type RateModelKey, type RateSettings, rateModelKey } from './settings.ts';
import type { DiscountFactors, SwaptionPricer } from './swaption.ts';

/** A kind of model: how its parameters make one, and how they are searched for. */
export interface Family<Parameters = object> {
  /** As a run file writes it. */
  readonly name: string;
  readonly title: string;
  /** How many independent Brownian motions move its rates. */
  readonly drivers: number;
  /** The parameters that a calibration may move, each with its bounds. */
  readonly bounds: Readonly<Record<string, readonly [number, number]>>;
  /** The share of a swaption's volatility by which the formula may differ from the simulated model. */
  readonly approximation: number;
  rates(parameters: Parameters): NominalRates;
  /** Each has a value for every key of `bounds`. */
  starts(quotes: readonly Quote[], given: Parameters): Record<string, number>[];
  /** Quicker prices, with which the starts are tried. Parameters that they do not depend on stay at their start. */
  roughPricer(parameters: Parameters, discountFactors: DiscountFactors): SwaptionPricer;
}

const meanVolatility = (quotes: readonly Quote[]): number => mean(quotes.map(({ volatility }) => volatility));

function gaussian<Parameters>(factorsOf: (parameters: Parameters) => GaussianFactors) {
  return {
    approximation: 0,
    rates: (parameters) => gaussianRates(factorsOf(parameters)),
    roughPricer: (parameters, discountFactors) => roughGaussianPricer(factorsOf(parameters), discountFactors),
  } satisfies Partial<Family<Parameters>>;
}

const hullWhite: Family<Required<HullWhiteRates>> = {
  name: 'hull-white',
  title: 'Hull-White',
  drivers: 1,
  bounds: { meanReversion: [0, 5], sigma: [0, 0.1] },
  ...gaussian((factor: Required<HullWhiteRates>) => new GaussianFactors([factor])),
  starts: (quotes) => [{ meanReversion: 0.03, sigma: meanVolatility(quotes) }],
};

const g2: Family<Required<G2Rates>> = {
  name: 'g2',
  title: 'G2++',
  drivers: 2,
  bounds: { a: [1e-4, 20], sigma: [0, 0.5], b: [1e-4, 20], eta: [0, 0.5], rho: [-1, 1] },
  ...gaussian(
    ({ a, sigma, b, eta, rho }: Required<G2Rates>) =>
      new GaussianFactors(
        [
          { meanReversion: a, sigma },
          { meanReversion: b, sigma: eta },
        ],
        rho,
      ),
  ),
  starts(quotes) {
    const level = meanVolatility(quotes);
    return [
      { a: 0.5, sigma: 1.5 * level, b: 0.03, eta: 1.5 * level, rho: -0.7 },
      { a: 0.1, sigma: level, b: 0.01, eta: level, rho: -0.3 },
      { a: 1.5, sigma: level, b: 0.05, eta: level, rho: 0.2 },
    ];
  },
};

const ddlmm: Family<LiborParameters> = {
  name: 'ddlmm',
  title: 'Displaced LMM',
  drivers: 2,
  bounds: { a: [0, 5], b: [0, 5], c: [0, 5], d: [0, 5], theta: [0, 10], kappa: [0, 5] },
  approximation: 0.01,
  rates: liborRates,
  roughPricer: liborPricer,
  starts(quotes, { shift }) {
    const level = mean(quotes.map(({ volatility, swap }) => volatility / (swap.rate + shift)));
    return [
      { a: 0.3 * level, b: 0.2 * level, c: 0.3, d: 0.7 * level, theta: 0.8, kappa: 0.2 },
      { a: 0.5 * level, b: 0.1 * level, c: 0.08, d: 0.3 * level, theta: 0.5, kappa: 0.03 },
      { a: 0.3 * level, b: 0.1 * level, c: 0.12, d: 0.4 * level, theta: 1.3, kappa: 1 },
    ];
  },
};

/** The variance's bounds are narrower than its settings', to where monthly steps still follow it. */
const ddsvlmm: Family<LiborParameters & VarianceParameters> = {
  ...ddlmm,
  name: 'ddsvlmm',
  title: 'Stochastic-variance LMM',
  bounds: { ...ddlmm.bounds, kappaV: [0.05, 3], epsilon: [0, 1], rho: [-0.9, 0.9] },
  rates: stochasticLiborRates,
  starts: (quotes, given) =>
    ddlmm.starts(quotes, given).map((start) => ({ ...start, kappaV: 0.5, epsilon: 0.5, rho: 0 })),
};

const FAMILIES: Record<RateModelKey, Family> = { hullWhite, g2, ddlmm, ddsvlmm };

export function familyOf(rates: RateSettings): Family {
  return FAMILIES[rateModelKey(rates)];
}

export function parametersOf(rates: RateSettings): Record<string, unknown> {
  return rates[rateModelKey(rates)] as Record<string, unknown>;
}

/** The parameters that the settings leave to a calibration. */
export function freeParameters(rates: RateSettings): string[] {
  return Object.keys(familyOf(rates).bounds).filter((name) => parametersOf(rates)[name] === undefined);
}

/** For where there is no calibration; `reason` ends the message. */
export function missingParameters(rates: RateSettings, reason: string): Problem[] {
  return freeParameters(rates).map((name) => ({ path: [rateModelKey(rates), name], message: `is required${reason}` }));
}

/** Every parameter must be given. */
export function nominalRatesOf(rates: RateSettings): NominalRates {
  return familyOf(rates).rates(parametersOf(rates));
}
