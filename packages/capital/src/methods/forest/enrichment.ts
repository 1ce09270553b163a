import {
  codecOf,
  type EnrichmentSearch,
  type NearestSearch,
  type Particle,
  type PrimaryList,
  type PrimarySet,
} from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import { modelOf } from '../../models/index.ts';
import type { CapitalRequest } from '../../request.ts';
import { lowest } from '../sampling/lowest.ts';
import { drawsOfAll } from '../screening/primaries.ts';
import { pointsOf } from '../shared/proxy-design.ts';
import { growTrees } from './trees.ts';

/** Enrichment looks at this share of the calibration points: the lowest predicted. */
const RISKY_SHARE = 0.02;
/** A small forest is enough to show where ranks go wrong. */
const TREES = { first: 0, end: 25 };

export const findNearest: Step<CapitalRequest, NearestSearch, PrimaryList> = step({
  name: 'nearest-primaries',
  input: codecOf('NearestSearch'),
  output: codecOf('PrimaryList'),
  compute({ primaries, targets }, workspace) {
    const points = pointsOf(workspace.once(modelOf), targets);
    return { primaries: nearestUnused(drawsOfAll(primaries as PrimarySet, workspace), points, []) };
  },
});

export const findEnrichment: Step<CapitalRequest, EnrichmentSearch, PrimaryList> = step({
  name: 'enrichment',
  input: codecOf('EnrichmentSearch'),
  output: codecOf('PrimaryList'),
  compute(search, workspace) {
    const { training, primaries, used, count, midpoint } = search as Required<EnrichmentSearch>;
    const predict = growTrees(training, TREES, workspace.request.seed);
    const predicted = training.calibration.map(({ draws }) => predict(draws));
    const targets = enrichmentTargets(training.calibration, predicted, { count, midpoint });
    return { primaries: nearestUnused(drawsOfAll(primaries, workspace), targets, used) };
  },
});

/** The risky points whose predicted rank is furthest from their true one, or the midpoints to their closest neighbours. */
export function enrichmentTargets(
  calibration: readonly Particle[],
  predicted: readonly number[],
  { count, midpoint }: Pick<EnrichmentSearch, 'count' | 'midpoint'>,
): number[][] {
  const points = calibration.map(({ draws }) => draws);
  const trueOrder = lowest(calibration.map(({ ownFunds }) => ownFunds));
  const risky = lowest(predicted, Math.ceil(RISKY_SHARE * points.length));
  const misranked = lowest(risky.map((point, rank) => -Math.abs(trueOrder.indexOf(point) - rank)));
  return Array.from({ length: count }, (_, i) => {
    const point = risky[misranked[i % risky.length]];
    if (!midpoint) return points[point];
    const [neighbour] = nearestUnused(points, [points[point]], [point]);
    return points[point].map((draw, axis) => (draw + points[neighbour][axis]) / 2);
  });
}

/** For each target in turn, the nearest of `points` that is neither `used` nor taken by an earlier target. */
export function nearestUnused(
  points: readonly number[][],
  targets: readonly number[][],
  used: readonly number[],
): number[] {
  const taken = new Set(used);
  return targets.map((target) => {
    let [nearest, least] = [-1, Number.POSITIVE_INFINITY];
    for (let i = 0; i < points.length; i++) {
      const point = points[i];
      let squares = 0;
      for (let axis = 0; axis < point.length; axis++)
        squares += (point[axis] - target[axis]) * (point[axis] - target[axis]);
      if (squares < least && !taken.has(i)) [nearest, least] = [i, squares];
    }
    taken.add(nearest);
    return nearest;
  });
}
