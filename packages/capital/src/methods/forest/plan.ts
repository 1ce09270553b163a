import { InvalidInput, type SecondaryPlan } from '@tailgrid/contracts';
import type { Allowance } from '../sampling/method.ts';
import { LEAST_SECONDARIES, secondariesFor } from '../sampling/settings.ts';
import { type ScreeningPlan, screeningPlan } from '../screening/plan.ts';
import { type Design, usualPoints, usualRange } from './design.ts';
import { FOREST_BUDGET, type ForestMethod } from './settings.ts';
import { featureCount } from './trees.ts';

/** Of the budget. Screening may take the rest. */
const SHARE_FOR = { calibration: 0.2, revaluation: 0.25 };
const USUAL = { addedPoints: 30, enrichmentRounds: 6, zoneOverRank: 3 };
/** By default, screening can pay for this many primaries for each of the tail's and each factor, from three factors up. */
const ROOM_TO_WIDEN = 6;
const MOST_FEATURES = 2000;

export interface ForestPlan extends ScreeningPlan {
  readonly method: ForestMethod;
  readonly design: Design;
  /** The points that each round of enrichment adds. */
  readonly additions: readonly number[];
  readonly forCalibration: SecondaryPlan;
  readonly zone: number;
  readonly screeningSecondaries: number;
  readonly revaluation: number;
}

export function planForest(method: ForestMethod, allowance: Allowance): ForestPlan | undefined {
  const { projections, probability, factors } = allowance;
  const features = featureCount(factors, method);
  if (features > MOST_FEATURES) {
    const message = `gives ${features} features with ${factors} risk factors, and the limit is ${MOST_FEATURES}`;
    throw new InvalidInput({ path: ['method', 'degree'], message });
  }
  const screening = screeningPlan(method, allowance, FOREST_BUDGET);
  const { primaries, rank, revalued, antithetic } = screening;
  const { points = usualPoints(factors), range = usualRange(factors, probability) } = method;
  const added = method.enrichment === 'none' ? 0 : (method.addedPoints ?? USUAL.addedPoints);
  const perPoint = (SHARE_FOR.calibration * projections) / (points + added);
  if (perPoint < LEAST_SECONDARIES || added + (method.nearestPrimaries ? points : 0) > primaries.count)
    return undefined;

  const zone = Math.min(Math.max(method.zone ?? USUAL.zoneOverRank * rank, revalued), primaries.count);
  const room = Math.min(Math.max(ROOM_TO_WIDEN * Math.max(3, factors) * rank, 2 * zone), primaries.count);
  const forScreening = Math.floor((1 - SHARE_FOR.calibration - SHARE_FOR.revaluation) * projections);
  const { screeningSecondaries = secondariesFor(forScreening / room) } = method;
  if (zone * screeningSecondaries > forScreening) return undefined;

  const rounds = Math.min(added, method.enrichmentRounds ?? USUAL.enrichmentRounds);
  return {
    ...screening,
    method,
    design: { factors, points, range },
    additions: Array.from({ length: rounds }, (_, round) => Math.floor((added + round) / rounds)),
    forCalibration: { count: secondariesFor(perPoint), antithetic, shared: true },
    zone,
    screeningSecondaries,
    revaluation: Math.floor(SHARE_FOR.revaluation * projections),
  };
}
