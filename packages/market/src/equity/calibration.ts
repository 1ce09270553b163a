import { exp, mean } from '@tailgrid/numerics';
import { fitAbsent, type Given, type ParameterFit, type Ranges, type Values } from '../parameters.ts';
import { blackVolatility, type ForwardOption } from './black.ts';
import { type HestonParameters, hestonPricer } from './heston.ts';
import { INDEX_RANGES, type IndexModelName } from './settings.ts';
import type { SmileQuote } from './smile.ts';
import { type AtTheMoney, decayingVariance, steppedVariance, type TotalVariance } from './term-structure.ts';

type Parameters = Values<string>;

/** A model with all its parameters. `knots` are the volatilities at the money that `bsdv` steps through. */
export interface VolatilityModel {
  readonly model: IndexModelName;
  readonly values: Parameters;
  readonly knots: readonly AtTheMoney[];
}

export const hasSmile = (model: IndexModelName): boolean => model === 'heston' || model === 'bates';

/** Of a model without a smile. */
function totalVarianceOf({ model, values, knots }: VolatilityModel): TotalVariance {
  if (model === 'bsdv') return steppedVariance(knots);
  if (model === 'bsdv-parametric') return decayingVariance(values);
  return (years) => years * values.volatility * values.volatility;
}

/** Below this share of the forward, the integral's rounding decides a price. */
const SMALLEST_PRICE = 1e-12;

/** Gives the implied volatilities of the same options again and again. A quote's own is the first guess. */
export function volatilityPricer(
  options: readonly (ForwardOption & Partial<AtTheMoney>)[],
): (model: VolatilityModel) => number[] {
  const pricesAt = hestonPricer(options);
  return (model) => {
    if (!hasSmile(model.model)) {
      const variance = totalVarianceOf(model);
      return options.map(({ expiry }) => Math.sqrt(variance(expiry) / expiry));
    }
    return pricesAt(model.values as HestonParameters).map((price, i) => {
      const most = exp(Math.min(options[i].logMoneyness, 0)) * (1 - SMALLEST_PRICE);
      return Number.isNaN(price)
        ? price
        : blackVolatility(options[i], Math.min(Math.max(price, SMALLEST_PRICE), most), options[i].volatility);
    });
  };
}

/** The integral converges slowly as the correlation nears 1 in size, where no market's smile is. */
const FITTED_CORRELATION = [-0.99, 0.99] as const;

/** For every parameter of every model. */
export function startFor(quotes: readonly SmileQuote[]): Parameters {
  const level = mean(quotes.map(({ volatility }) => volatility));
  const variance = level * level;
  return {
    volatility: level,
    sigma0: level,
    sigmaInf: level,
    decay: 0.5,
    v0: variance,
    theta: variance,
    kappa: 1,
    epsilon: 0.5,
    rho: -0.5,
    lambda: 0.1,
    muJ: -0.1,
    sigmaJ: 0.1,
  };
}

/** Least squares on implied volatilities. */
export function calibrateVolatility(
  model: IndexModelName,
  given: Given<string>,
  quotes: readonly SmileQuote[],
): ParameterFit<string> {
  const ranges: Ranges = hasSmile(model) ? { ...INDEX_RANGES[model], rho: FITTED_CORRELATION } : INDEX_RANGES[model];
  const volatilitiesAt = volatilityPricer(quotes);
  return fitAbsent(given, {
    ranges,
    starts: [startFor(quotes)],
    residuals: (values) =>
      volatilitiesAt({ model, values, knots: [] }).map(
        (volatility, i) => Math.sqrt(quotes[i].weight) * (volatility - quotes[i].volatility),
      ),
  });
}
