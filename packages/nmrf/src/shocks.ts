import { countUpTo } from '@tailgrid/market/dates';
import { mean, normalQuantile, valueAtRank } from '@tailgrid/numerics';
import { RULES } from './rules.ts';
import { shortfallOfSorted, tailParameterOfSorted, ucf } from './shortfall.ts';

export type ShockMethod = 'historical' | 'asigma' | 'sigma' | 'fallback';

/** The calibrated shock on one side is `size` times `ucf`. */
export interface Shock {
  readonly size: number;
  readonly ucf?: number;
  /** Only the historical method estimates it. */
  readonly phi?: number;
}

export interface Shocks {
  readonly down: Shock;
  readonly up: Shock;
}

export const calibrated = ({ size, ucf = 1 }: Shock): number => size * ucf;

/** Article 3. */
export function methodFor(returnCount: number, symmetric = false): ShockMethod {
  if (returnCount < RULES.leastReturns.sigma) return 'fallback';
  if (symmetric) return 'sigma';
  return returnCount < RULES.leastReturns.historical ? 'asigma' : 'historical';
}

/** Nothing for the fallback method, or if the quotes are too stale to show a spread. */
export function shocksOfSorted(sorted: Float64Array, method: ShockMethod): Shocks | undefined {
  if (method === 'fallback' || sorted[0] === sorted[sorted.length - 1]) return undefined;
  return { historical, asigma, sigma }[method](sorted);
}

/** Article 8. */
function historical(sorted: Float64Array): Shocks {
  const [down, up] = (['down', 'up'] as const).map((side) => ({
    size: shortfallOfSorted(sorted, side),
    ucf: ucf(sorted.length),
    phi: tailParameterOfSorted(sorted, side),
  }));
  return { down, up };
}

/** Article 9. Returns equal to the median go to the lower half. */
function asigma(sorted: Float64Array): Shocks | undefined {
  const split = countUpTo(sorted, medianOfSorted(sorted));
  const [low, high] = [sorted.subarray(0, split), sorted.subarray(split)];
  if (Math.min(low.length, high.length) < 2) return undefined;
  return {
    down: { size: RULES.sigma.deviations * deviationOf(low) - mean(low), ucf: ucf(low.length) },
    up: { size: RULES.sigma.deviations * deviationOf(high) + mean(high), ucf: ucf(high.length) },
  };
}

function sigma(returns: Float64Array): Shocks {
  const degrees = returns.length - RULES.uncertainty.lostDegrees;
  const shock = {
    size: RULES.sigma.deviations * deviationOf(returns),
    ucf: 1 + normalQuantile(RULES.sigma.confidence) / Math.sqrt(2 * degrees),
  };
  return { down: shock, up: shock };
}

/** Article 10(2) and (3). */
export function shocksOfRiskWeight(riskWeight: number, liquidityHorizon: number): Shocks {
  const shock = { size: RULES.fallback.riskWeight * riskWeight * Math.sqrt(RULES.returns.days / liquidityHorizon) };
  return { down: shock, up: shock };
}

/** A fixed margin takes the place of the similar factor's uncertainty factors (Article 10). */
export function shocksOfSimilar({ down, up }: Shocks): Shocks {
  const { similarFactor } = RULES.fallback;
  return { down: { size: similarFactor * down.size }, up: { size: similarFactor * up.size } };
}

export function medianOfSorted(sorted: ArrayLike<number>): number {
  return valueAtRank(sorted, (sorted.length + 1) / 2);
}

/** The regulation's divisor, n - 1.5, all but removes the bias of a normal sample's standard deviation. */
export function deviationOf(values: ArrayLike<number>, lostDegrees: number = RULES.uncertainty.lostDegrees): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) * (values[i] - centre);
  return Math.sqrt(squares / (values.length - lostDegrees));
}
