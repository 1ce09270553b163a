import type { RateFit, SwaptionFit } from '@tailgrid/contracts';
import { mean, weightedSum } from '@tailgrid/numerics';
import { bestOfStarts, type LeastSquaresProblem, levenbergMarquardt } from '@tailgrid/numerics/optimisers';
import { arbitrageWarnings } from './arbitrage.ts';
import { familyOf, freeParameters, nominalRatesOf, parametersOf } from './families.ts';
import type { Quote, QuoteBook } from './quotes.ts';
import { type RateSettings, rateModelKey } from './settings.ts';
import { normalVolatility, pricesOf, type SwaptionPricer } from './swaption.ts';

/** A search ends when a step gains less than `tolerance` of the objective. Exact prices cost more, and start closer. */
const ROUGH_SEARCH = { tolerance: 1e-6, maxIterations: 100 };
const EXACT_SEARCH = { tolerance: 1e-5, maxIterations: 40 };
/** A root mean square error above this share of the mean volatility gets a warning. */
const POOR_FIT = 0.15;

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
  const warnings = [...book.warnings, ...arbitrageWarnings(quotes), ...doubtsOn(swaptions, fitted)];
  if (!converged) warnings.push('The calibration of rates stopped at its limit of iterations, while still improving.');
  return { model, fitted, swaptions, objective: weightedSum(errors, errors), warnings };
}

function relativeErrors(prices: readonly number[], quotes: readonly Quote[]): number[] {
  return quotes.map(({ price, weight }, i) => Math.sqrt(weight) * (1 - prices[i] / price));
}

/** Tries every start on rough prices, and goes on from the best with exact ones. */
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
  const problemWith = (pricer: (parameters: object) => SwaptionPricer): LeastSquaresProblem => ({
    lower: names.map((name) => family.bounds[name][0]),
    upper: names.map((name) => family.bounds[name][1]),
    residuals: (values) => relativeErrors(pricesOf(pricer(parametersAt(values)), quotes), quotes),
  });
  const starts = family.starts(quotes, given).map((start) => names.map((name) => start[name]));
  const rough = problemWith((parameters) => family.roughPricer(parameters, discountFactors));
  const exact = problemWith((parameters) => family.rates(parameters).pricer(discountFactors));
  const nearby = bestOfStarts({ ...rough, ...ROUGH_SEARCH }, starts);
  const { parameters, converged } = levenbergMarquardt({ ...exact, ...EXACT_SEARCH }, nearby.parameters);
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
  const { rootMeanSquare } = fitErrorsOf(swaptions);
  if (rootMeanSquare > POOR_FIT * mean(swaptions.map(({ marketVolatility }) => marketVolatility)))
    yield `The rates fit the swaptions poorly: the root mean square error is ${(rootMeanSquare * 1e4).toFixed(1)} bp of volatility.`;
}
