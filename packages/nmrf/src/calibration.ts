import { ComputationFailed } from '@tailgrid/engine';
import type { Window } from '@tailgrid/market/dates';
import { countUpTo } from '@tailgrid/market/dates';
import { weightedSum } from '@tailgrid/numerics';
import type { Book, Unit } from './book.ts';
import type { Factor } from './factor.ts';
import type { Flag } from './flags.ts';
import type { ByStart, ShockType } from './history.ts';
import { RULES, type RuleSet } from './rules.ts';
import {
  methodFor,
  type ShockMethod,
  type Shocks,
  shocksOfRiskWeight,
  shocksOfSimilar,
  shocksOfSorted,
} from './shocks.ts';

/** Of the factor's level. A smaller absolute weight is likely a fraction, beside values in percent or basis points. */
const LEAST_LIKELY_WEIGHT = 0.05;

/** The circumstances of one charge. */
export interface Measuring {
  readonly book: Book;
  readonly rules: RuleSet;
  readonly window: Window;
  readonly flags: Set<Flag>;
}

export interface Calibration {
  readonly factor: Factor;
  readonly returns: ByStart;
  readonly method: ShockMethod;
  readonly fallback?: Fallback['route'];
  readonly type: ShockType;
  readonly shocks: Shocks;
}

export type Fallback =
  | { readonly route: 'riskWeight' | 'nearestMaturity'; readonly riskWeight: number }
  | { readonly route: 'similarFactor'; readonly similar: Factor };

/** The fewest returns among a bucket's factors pick the method for all (Article 6). */
export function calibrate(unit: Unit, measuring: Measuring): Calibration[] {
  const { window, flags } = measuring;
  const method = methodFor(fewestReturns(unit, window), unit.method === 'sigma');
  return unit.factors.map((factor) => {
    const returns = factor.returnsIn(window);
    const sorted = returns.values.toSorted();
    const shocks = shocksOfSorted(sorted, method);
    if (!shocks) {
      if (method !== 'fallback') flags.add('stale');
      return byFallback(factor, returns, measuring);
    }
    const zeros = countUpTo(sorted, 0) - countUpTo(sorted, -Number.MIN_VALUE);
    if (2 * zeros > sorted.length) flags.add('repeatedQuotes');
    if (!(shocks.down.size > 0 && shocks.up.size > 0)) flags.add('oneSided');
    return { factor, returns, method, type: factor.returnType, shocks };
  });
}

export function fewestReturns({ factors }: Unit, window: Window): number {
  return factors.reduce((fewest, factor) => Math.min(fewest, factor.returnCountIn(window)), Infinity);
}

/** The first route of Article 10 that is open. Of two maturities equally near, the one of greater weight. */
export function fallbackOf({ input }: Factor, book: Book, rules: RuleSet): Fallback | undefined {
  const { riskWeight, curve, maturity, similarTo } = input;
  if (riskWeight !== undefined) return { route: 'riskWeight', riskWeight };
  if (rules.nearestMaturity && maturity !== undefined) {
    const [nearest] = book.request.riskWeights
      .filter((point) => point.curve === curve)
      .sort((a, b) => Math.abs(a.maturity - maturity) - Math.abs(b.maturity - maturity) || b.riskWeight - a.riskWeight);
    if (nearest) return { route: 'nearestMaturity', riskWeight: nearest.riskWeight };
  }
  return similarTo === undefined ? undefined : { route: 'similarFactor', similar: book.factorNamed(similarTo) };
}

/** Such as " from 2008-01-02 to 2008-12-16"; nothing for a factor without dates. */
export function during(factor: Factor, window: Window, book: Book): string {
  if (!factor.input.observations) return '';
  const { from, to } = book.calendar.periodOf(window);
  return ` from ${from} to ${to}`;
}

export function fallbackAdvice({ nearestMaturity }: RuleSet): string {
  return `give it a riskWeight, ${nearestMaturity ? 'a curve and maturity in riskWeights, ' : ''}or a factor that it is similarTo`;
}

function byFallback(factor: Factor, returns: ByStart, { book, rules, window, flags }: Measuring): Calibration {
  const fallback = fallbackOf(factor, book, rules);
  if (!fallback) {
    throw new ComputationFailed(
      `the quotes of ${factor.id}${during(factor, window, book)} are too stale to show a spread, so it needs the fallback method; ${fallbackAdvice(rules)}`,
    );
  }
  const common = { factor, returns, method: 'fallback', fallback: fallback.route } as const;
  if (fallback.route !== 'similarFactor') {
    const { riskWeightType, level = 0 } = factor;
    if (riskWeightType === 'relative' && factor.levelIsOld) flags.add('oldLevel');
    if (riskWeightType === 'absolute' && fallback.riskWeight < LEAST_LIKELY_WEIGHT * Math.abs(level))
      flags.add('smallWeight');
    const shocks = shocksOfRiskWeight(fallback.riskWeight, factor.liquidityHorizon);
    return { ...common, type: riskWeightType, shocks };
  }
  const { similar } = fallback;
  const sorted = similar.returnsIn(window).values.toSorted();
  const shocks = shocksOfSorted(sorted, methodFor(sorted.length));
  if (!shocks) {
    throw new ComputationFailed(
      `${factor.id} is similarTo ${similar.id}, whose quotes${during(similar, window, book)} are stale, or give fewer than ${RULES.leastReturns.sigma} returns`,
    );
  }
  if (meanSquare(returns.values) > meanSquare(sorted)) flags.add('calmerSimilar');
  return { ...common, type: similar.returnType, shocks: shocksOfSimilar(shocks) };
}

function meanSquare(values: Float64Array): number {
  return weightedSum(values, values) / Math.max(1, values.length);
}
