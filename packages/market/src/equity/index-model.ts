import { type AssetModelFit, type CheckedOption, type Problem, problemsUnder } from '@tailgrid/contracts';
import { exp, log } from '@tailgrid/numerics';
import {
  type AssetContext,
  type AssetModel,
  type Calibration,
  type ModelPaths,
  type RateAllowance,
  type RateNoise,
  yearsTo,
} from '../asset-model.ts';
import { discountFactor } from '../curve.ts';
import { foreignTo, type Given, namesIn, type Ranges, requiredWithout, valuesOf } from '../parameters.ts';
import type { RatePath } from '../rates/model.ts';
import { byExpiry } from './black.ts';
import { calibrateVolatility, hasSmile, type VolatilityModel, volatilityPricer } from './calibration.ts';
import type { HestonParameters } from './heston.ts';
import { HESTON_SHOCKS_PER_YEAR, hestonSimulator } from './heston-paths.ts';
import { dividendDoubts, dividendProblems, incomePath } from './income.ts';
import { netOfRates, widestGap, yearlyVolatilities } from './net-of-rates.ts';
import { ALL_INDEX_RANGES, INDEX_RANGES, type IndexModelName, type IndexSettings } from './settings.ts';
import { atTheMoney, forwardOf, marketVolatility, quoteProblems, smileOf, withRisingVariance } from './smile.ts';
import { varianceOf } from './term-structure.ts';

const MOST_FITTED = { quotes: 5000, expiries: 200 };

/** The options that are priced again on the paths. Strikes are shares of the forward. */
const CHECKED_EXPIRIES = [1, 2, 3, 5, 10, 20, 30];
const CHECKED_STRIKES = [0.8, 1, 1.2];

/**
 * An equity or property index, or the price of a foreign currency. With its income it is worth the spot times a
 * martingale M, over the deflator. `table` names its series.
 */
export function indexModel(name: string, table: string, settings: IndexSettings, context: AssetContext): AssetModel {
  const drivers = [{ name, monthly: hasSmile(settings.model) }];
  if (settings.dividend?.model === 'cir') drivers.push({ name: `${name}-dividend`, monthly: true });
  return {
    name,
    drivers,
    problems: () => problemsOf(settings, context),
    fit: () => fitOf(settings, context),
    allowForRates: (fit, noiseTo) => allowanceOf(settings, fit, noiseTo, context),
    paths: (fit) => pathsOf(table, settings, fit, context),
  };
}

function* problemsOf(settings: IndexSettings, { curve }: AssetContext): Iterable<Problem> {
  const { model, options, dividend } = settings;
  const ranges: Ranges = INDEX_RANGES[model];
  yield* foreignTo(
    model,
    settings,
    namesIn(ALL_INDEX_RANGES).filter((name) => !(name in ranges)),
  );
  if (hasSmile(model) && settings.netOfRates) yield* foreignTo(model, settings, ['netOfRates']);
  const faults = [...problemsUnder(['dividend'], dividend ? dividendProblems(dividend) : [])];
  if (options && faults.length === 0) faults.push(...quoteProblems(settings, options));
  yield* faults;
  if (!options) {
    yield* requiredWithout('options', settings as object, ranges);
    if (model === 'bsdv') yield { path: ['options'], message: 'is required: bsdv takes its volatilities from options' };
  } else if (faults.length === 0) {
    const { quotes, doubts } = smileOf(settings, options, curve);
    const expiries = byExpiry(quotes).length;
    if (quotes.length > MOST_FITTED.quotes || expiries > MOST_FITTED.expiries)
      yield {
        path: ['options'],
        message: `has ${quotes.length} quotes to fit, at ${expiries} expiries; the limits are ${MOST_FITTED.quotes} and ${MOST_FITTED.expiries}`,
      };
    if (quotes.length === 0)
      yield { path: ['options'], message: `has no quote that can be used: the index ${doubts[0]}` };
  }
}

function fitOf(settings: IndexSettings, { curve, horizon }: AssetContext): Calibration {
  const { model, options } = settings;
  const smile = options ? smileOf(settings, options, curve) : { quotes: [], doubts: [] };
  const quotes = hasSmile(model) ? smile.quotes : atTheMoney(smile.quotes);
  const { values, parameters, doubts } = calibrateVolatility(model, settings as object as Given<string>, quotes);
  const fitted = { model, values, knots: withRisingVariance(quotes) };
  const volatilities = volatilityPricer(quotes)(fitted);
  const checked = CHECKED_EXPIRIES.filter((expiry) => expiry <= horizon).flatMap((expiry) =>
    (hasSmile(model) ? CHECKED_STRIKES : [1]).map((moneyness) => ({ expiry, moneyness, logMoneyness: log(moneyness) })),
  );
  const modelVolatilities = volatilityPricer(checked)(fitted);
  return {
    model,
    parameters,
    figures: quotes.map(({ expiry, logMoneyness, volatility }, i) => ({
      kind: 'volatility',
      maturity: expiry,
      moneyness: exp(logMoneyness),
      target: volatility,
      model: volatilities[i],
    })),
    checkedOptions: checked.map(({ expiry, moneyness }, i) => ({
      expiry,
      moneyness,
      marketVolatility: marketVolatility(smile.quotes, checked[i]),
      modelVolatility: modelVolatilities[i],
    })),
    doubts: [...smile.doubts, ...doubts, ...(options ? dividendDoubts(settings) : [])],
  };
}

function fittedModel(model: IndexModelName, { parameters, figures }: Calibration | AssetModelFit): VolatilityModel {
  const knots = withRisingVariance(figures.map(({ maturity, target }) => ({ expiry: maturity, volatility: target })));
  return { model, values: valuesOf(parameters), knots };
}

/** Implied by the formula's options at the money, at each year end from 0. */
function variancesTo(lastYear: number, fitted: VolatilityModel): number[] {
  const options = yearsTo(lastYear - 1).map((year) => ({ expiry: year + 1, logMoneyness: 0 }));
  return [0, ...volatilityPricer(options)(fitted).map((volatility, i) => varianceOf({ ...options[i], volatility }))];
}

/** Unless it is net of rates, an index is doubted only as far as its quotes go: no market's price is missed beyond them. */
function allowanceOf(
  settings: IndexSettings,
  fit: Calibration,
  noiseTo: (year: number) => RateNoise,
  { horizon }: AssetContext,
): RateAllowance {
  const lastQuoted = Math.floor(Math.max(0, ...fit.figures.map(({ maturity }) => maturity)));
  const lastYear = settings.netOfRates ? horizon : Math.min(lastQuoted, horizon);
  if (lastYear === 0) return { ownVolatilities: [], doubts: [] };
  const [variances, noise] = [variancesTo(lastYear, fittedModel(settings.model, fit)), noiseTo(lastYear)];
  if (settings.netOfRates) {
    const own = netOfRates(variances, noise);
    const gap = widestGap(variances, own, noise);
    const doubt = `gets more volatility from interest rates than netOfRates can take out: ${gap}.`;
    return { ownVolatilities: own, doubts: gap ? [doubt] : [] };
  }
  const gap = widestGap(variances, yearlyVolatilities(variances), noise);
  const remedy = hasSmile(settings.model) ? '' : ' netOfRates: true allows for them.';
  return { ownVolatilities: [], doubts: gap ? [`is fitted as if interest rates were certain: ${gap}.${remedy}`] : [] };
}

/** Writes the log of M at year ends from 1. */
function martingaleSimulator(
  settings: IndexSettings,
  fit: AssetModelFit,
  horizon: number,
): ReturnType<typeof hestonSimulator> {
  const fitted = fittedModel(settings.model, fit);
  if (hasSmile(fitted.model)) return hestonSimulator(fitted.values as HestonParameters);
  const deviations = settings.netOfRates ? fit.ownVolatilities : yearlyVolatilities(variancesTo(horizon, fitted));
  return (gains, _, logs) => {
    for (const [year, deviation] of deviations.entries())
      logs[year + 1] = logs[year] + deviation * (gains[year] - deviation / 2);
  };
}

function pathsOf(
  table: string,
  settings: IndexSettings,
  fit: AssetModelFit,
  { curve, horizon }: AssetContext,
): ModelPaths {
  const { model, spot = 1, dividend } = settings;
  const simulateLogs = martingaleSimulator(settings, fit, horizon);
  const income = incomePath(settings, horizon);
  const [logs, totalReturn, price] = [0, spot, spot].map((start) => new Float64Array(horizon + 1).fill(start));

  const series = new Map([[table, settings.curve ? price : totalReturn]]);
  if (dividend) series.set(`${table}-price`, price);
  if (dividend && dividend.model !== 'constant')
    series.set(`${table}-yield`, income.levels as Float64Array<ArrayBuffer>);
  /** In units of the discounted forward, as `blackPrice` is. */
  const claimOn = ({ expiry, moneyness }: CheckedOption): ((rates: RatePath) => number) => {
    const [forward, discount, side] = [
      forwardOf(settings, curve, expiry),
      discountFactor(curve, expiry),
      moneyness > 1 ? 1 : -1,
    ];
    return ({ deflators }) =>
      (deflators[expiry] / discount) * Math.max(side * (price[expiry] / forward - moneyness), 0);
  };
  return {
    series,
    tables: () => [],
    shocksPerYear: hasSmile(model) ? HESTON_SHOCKS_PER_YEAR : 0,
    martingales: [{ asset: fit.name, valueAt: (year, { deflators }) => (deflators[year] * totalReturn[year]) / spot }],
    claims: fit.checkedOptions.map(claimOn),
    simulate(rates, [gains, dividendGains], shocks) {
      simulateLogs(gains, shocks, logs);
      income.simulate(rates, dividendGains);
      for (let year = 1; year <= horizon; year++) {
        totalReturn[year] = (spot * exp(logs[year])) / rates.deflators[year];
        price[year] = totalReturn[year] * exp(-income.integrals[year]);
      }
    },
  };
}
