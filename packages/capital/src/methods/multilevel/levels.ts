import { exp, log, sum, wholePower } from '@tailgrid/numerics';
import { LEAST_SECONDARIES, MOST_PRIMARIES, secondariesFor } from '../sampling/settings.ts';
import { MOST_LEVELS, type MultilevelMethod } from './settings.ts';

/** The primaries that each level must expect in the tail. */
const LEAST_TAIL = 2;
/**
 * A correction's variance over the first level's, where the noise equals the tail's scale: two halves straddle the
 * quantile with a chance of 1.6 noises times the density, and the correction is then a half. It falls as the noise does.
 */
const CORRECTION_VARIANCE = 0.4;

export interface Level {
  readonly secondaries: number;
  readonly primaries: number;
  /** The last correction counts twice, for all the levels that would follow it: the bias halves from each to the next. */
  readonly weight: number;
}

export interface LevelBudget extends Pick<MultilevelMethod, 'levels'> {
  readonly projections: number;
  readonly probability: number;
}

/**
 * Primaries in proportion to the root of variance over cost (Giles 2008). By default, the levels grow in number so
 * that the bias left, which falls as the square of the last one's secondaries, keeps in step with the standard error.
 */
export function levelsFrom(secondaries: number, { projections, probability, levels }: LevelBudget): Level[] {
  const doublings = Math.round(log((probability * projections) / secondaries) / 5 / Math.LN2);
  const count = levels ?? Math.min(1 + Math.max(1, doublings), MOST_LEVELS);
  const shapes = Array.from({ length: count }, (_, level) => {
    const weight = level === count - 1 ? 2 : 1;
    const variance = level === 0 ? 1 : CORRECTION_VARIANCE * exp((-level * Math.LN2) / 2);
    const cost = secondaries * wholePower(2, level);
    return { cost, weight, share: weight * Math.sqrt(variance / cost) };
  });
  const scale = projections / sum(shapes.map(({ cost, share }) => cost * share));
  return shapes.map(({ cost, weight, share }) => ({
    secondaries: cost,
    primaries: Math.min(Math.floor(scale * share), MOST_PRIMARIES),
    weight,
  }));
}

export function reachTheTail(levels: readonly Level[], probability: number): boolean {
  return levels.every(({ primaries }) => primaries * probability >= LEAST_TAIL);
}

/** With as near to `wanted` secondaries at the first level as leaves neither too few primaries nor too many. */
export function levelsNear(wanted: number, budget: LevelBudget): Level[] {
  let secondaries = secondariesFor(wanted);
  const levels = (): Level[] => levelsFrom(secondaries, budget);
  const more = (): number => secondariesFor(1.25 * secondaries + 2);
  while (levels()[0].primaries === MOST_PRIMARIES && more() > secondaries) secondaries = more();
  while (!reachTheTail(levels(), budget.probability) && secondaries > LEAST_SECONDARIES)
    secondaries = secondariesFor(0.8 * secondaries);
  return levels();
}
