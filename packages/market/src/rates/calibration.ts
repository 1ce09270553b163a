import type { RateFit, SwaptionFit } from '@tailgrid/contracts';
import { mean, weightedSum } from '@tailgrid/numerics';
import { bestOfStarts, type LeastSquaresProblem, levenbergMarquardt } from '@tailgrid/numerics/optimisers';
import { arbitrageWarnings } from './arbitrage.ts';
import { familyOf, freeParameters, nominalRatesOf, parametersOf } from './families.ts';
import type { Quote, QuoteBook } from './quotes.ts';
import { type RateSettings, rateModelKey } from './settings.ts';
import { normalVolatility, pricesOf, type SwaptionPricer } from './swaption.ts';

/** A search ends when a step gains less than `tolerance` of the objective. Exact prices cost more, and start closer. */
const SCOUTING = { tolerance: 1e-3, maxIterations: 30 };
const ROUGH_SEARCH = { tolerance: 1e-6, maxIterations: 100 };
const EXACT_SEARCH = { tolerance: 1e-5, maxIterations: 40 };
const SCOUTED_QUOTES = 200;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** A root mean square error above this share of the mean volatility gets a warning. */
const POOR_FIT = 0.15;
/** A mean normal volatility below this is more often a slip of units than a market's. */
const LOW_VOLATILITY = 0.001;

/** Fits the parameters that `rates` leaves out, by least squares on relative errors in price. */
export function calibrateRates(rates: RateSettings, book: QuoteBook): RateFit {
  const { quotes, discountFactors } = book;
  const fitted = freeParameters(rates);
  const { model, converged } = fitted.length > 0 ? search(rates, fitted, book) : { model: rates, converged: true };
  const prices = pricesOf(nominalRatesOf(model).pricer(discountFactors), quotes);
  const errors = relativeErrors(prices, quotes);
  const swaptions = quotes.map((quote, i) => ({
    expiry: quote.swap.expiry,
    tenor: quote.swap.tenor,
    strikeOffset: quote.strikeOffset,
    marketVolatility: quote.volatility,
    modelVolatility: normalVolatility(quote, prices[i]),
  }));
  const warnings = [
    ...book.warnings,
    ...arbitrageWarnings(quotes),
    ...doubtsOn(swaptions, fitted),
    ...atBounds(model, fitted),
  ];
  if (!converged) warnings.push('The calibration of rates stopped at its limit of iterations, while still improving.');
  return { model, fitted, swaptions, objective: weightedSum(errors, errors), warnings };
}

function relativeErrors(prices: readonly number[], quotes: readonly Quote[]): number[] {
  return quotes.map(({ price, weight }, i) => Math.sqrt(weight) * (1 - prices[i] / price));
}

/** About `SCOUTED_QUOTES` of them. A fixed stride could pick one column of a surface; the golden ratio cannot. */
function spreadOver(quotes: readonly Quote[]): Quote[] {
  return quotes.filter((_, i) => (i * GOLDEN_RATIO) % 1 < SCOUTED_QUOTES / quotes.length);
}

/** Tries every start on the rough prices of some quotes; then goes on from the best, with all, and then with exact prices. */
function search(
  rates: RateSettings,
  names: readonly string[],
  { quotes, discountFactors }: QuoteBook,
): { model: RateSettings; converged: boolean } {
  const [family, given] = [familyOf(rates), parametersOf(rates)];
  const parametersAt = (values: readonly number[]): object => ({
    ...given,
    ...Object.fromEntries(names.map((name, i) => [name, values[i]])),
  });
  const problemOf = (pricer: (parameters: object) => SwaptionPricer, some = quotes): LeastSquaresProblem => ({
    lower: names.map((name) => family.bounds[name][0]),
    upper: names.map((name) => family.bounds[name][1]),
    residuals: (values) => relativeErrors(pricesOf(pricer(parametersAt(values)), some), some),
  });
  const rough = (parameters: object): SwaptionPricer => family.roughPricer(parameters, discountFactors);
  const exact = (parameters: object): SwaptionPricer => family.rates(parameters).pricer(discountFactors);
  const starts = family.starts(quotes, given).map((start) => names.map((name) => start[name]));
  const scouted = bestOfStarts({ ...problemOf(rough, spreadOver(quotes)), ...SCOUTING }, starts);
  const nearby = levenbergMarquardt({ ...problemOf(rough), ...ROUGH_SEARCH }, scouted.parameters);
  const { parameters, converged } = levenbergMarquardt({ ...problemOf(exact), ...EXACT_SEARCH }, nearby.parameters);
  return { model: { [rateModelKey(rates)]: parametersAt(parameters) }, converged };
}

/** Of the model's normal volatilities against the market's. */
export interface FitErrors {
  readonly rootMeanSquare: number;
  readonly meanAbsolute: number;
  readonly largest: number;
}

export function fitErrorsOf(swaptions: readonly SwaptionFit[]): FitErrors {
  const errors = swaptions.map(({ modelVolatility, marketVolatility }) => Math.abs(modelVolatility - marketVolatility));
  return {
    rootMeanSquare: Math.sqrt(weightedSum(errors, errors) / errors.length),
    meanAbsolute: mean(errors),
    largest: Math.max(...errors),
  };
}

function* doubtsOn(swaptions: readonly SwaptionFit[], fitted: readonly string[]): Iterable<string> {
  if (swaptions.length < fitted.length)
    yield `${fitted.length} parameters of the rates are fitted to fewer quotes, ${swaptions.length}: other values would fit as well.`;
  if (fitted.includes('epsilon') && swaptions.every(({ strikeOffset }) => strikeOffset === 0))
    yield 'Quotes at the money alone say little of kappaV, epsilon and rho: add other strikes, or give those parameters.';
  const level = mean(swaptions.map(({ marketVolatility }) => marketVolatility));
  if (level < LOW_VOLATILITY)
    yield `The swaptions' normal volatility averages only ${(level * 1e4).toFixed(1)} bp: check their unit, and that lognormalShift is set only for Black's volatilities.`;
  const { rootMeanSquare } = fitErrorsOf(swaptions);
  if (rootMeanSquare > POOR_FIT * level)
    yield `The rates fit the swaptions poorly: the root mean square error is ${(rootMeanSquare * 1e4).toFixed(1)} bp of volatility.`;
}

/** A parameter at 0 only drops a term of its model, and is not told. */
function atBounds(model: RateSettings, fitted: readonly string[]): string[] {
  const [{ bounds }, values] = [familyOf(model), parametersOf(model)];
  const held = fitted.filter((name) => bounds[name].some((bound) => bound !== 0 && bound === values[name]));
  if (held.length === 0) return [];
  const list = held.map((name) => `${name} = ${values[name]}`).join(', ');
  return [`The calibration of rates ended on a bound of its search: ${list}.`];
}
