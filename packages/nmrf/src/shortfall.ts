import { summed } from './history.ts';
import { RULES, type RuleSet } from './rules.ts';

export type Side = 'down' | 'up';

/** Over the 2.5% of some sorted values at one end (Article 11). `of` gets each value, negated on the way down. */
function tailMean(sorted: Float64Array, side: Side, of: (outward: number) => number): number {
  const size = Math.round(RULES.tailProbability * sorted.length * 1e9) / 1e9;
  let total = 0;
  for (let rank = 0; rank < size; rank++)
    total += Math.min(1, size - rank) * of(side === 'down' ? -sorted[rank] : sorted[sorted.length - 1 - rank]);
  return total / size;
}

export function shortfallOfSorted(sorted: Float64Array, side: Side): number {
  return tailMean(sorted, side, (value) => value);
}

/** The 97.5% expected shortfall. */
export function shortfallOfLosses(losses: Float64Array): number {
  return shortfallOfSorted(losses.toSorted(), 'up');
}

/** Phi: the tail's mean square over its squared mean (Article 19). */
export function tailParameterOfSorted(sorted: Float64Array, side: Side): number {
  const shortfall = shortfallOfSorted(sorted, side);
  if (shortfall === 0) return RULES.nonLinearity.phi;
  return tailMean(sorted, side, (value) => value * value) / (shortfall * shortfall);
}

/** The uncertainty compensation factor of so many returns (Article 20). */
export function ucf(count: number): number {
  return RULES.uncertainty.base + 1 / Math.sqrt(count - RULES.uncertainty.lostDegrees);
}

/** From the ten-day shortfall of each liquidity horizon (Regulation (EU) 575/2013, Article 325bc). */
export function liquidityAdjusted(esByHorizon: readonly number[]): number {
  const { horizons, returns } = RULES;
  const weighted = (total: number, es: number, j: number): number =>
    total + (es * es * (horizons[j] - (horizons[j - 1] ?? 0))) / returns.days;
  return Math.sqrt(esByHorizon.reduce(weighted, 0));
}

/** The ten-day shortfall of each liquidity horizon, from each factor's losses in the same scenarios. */
export function cascade(
  factors: readonly { readonly liquidityHorizon: number; readonly losses: Float64Array }[],
  rules: RuleSet,
): number[] {
  return RULES.horizons.map((horizon, j) => {
    const shocked = factors.filter(({ liquidityHorizon }) =>
      j === 0 || rules.cascade === 'orLonger' ? liquidityHorizon >= horizon : liquidityHorizon === horizon,
    );
    return shocked.length === 0 ? 0 : shortfallOfLosses(summed(shocked.map(({ losses }) => losses)));
  });
}
