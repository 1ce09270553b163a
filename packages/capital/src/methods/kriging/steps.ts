import { codecOf, type DesignPoints, type PointStakes, type ValuedPoints } from '@tailgrid/contracts';
import { step, type Workspace } from '@tailgrid/engine';
import { Kriging } from '@tailgrid/learning';
import { quantileRank, Sobol, sum } from '@tailgrid/numerics';
import { modelOf } from '../../models/index.ts';
import { correlated, PURPOSE } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import { fitStep, type Valued, withFactors } from '../shared/proxy-steps.ts';

const CANDIDATES = 8192;
/** The candidates whose predictions stand for the quantile's. */
const ZONE = 32;
/** A point's own variance counts for half once it has this many degrees of freedom; the rest is the pooled one. */
const POOLED_WEIGHT = 8;

export const addedPoints = (firstPoints: number): number => Math.ceil(firstPoints / 2);

/** Of one draw at each point. */
function drawVariances({ counts, squares }: ValuedPoints): number[] {
  const pooled = sum(squares) / (sum(counts) - counts.length);
  return counts.map((count, i) => (squares[i] + POOLED_WEIGHT * pooled) / (count - 1 + POOLED_WEIGHT));
}

function krigingOf(valued: Valued): Kriging {
  const noiseVariances = drawVariances(valued).map((variance, i) => variance / valued.counts[i]);
  return new Kriging({ points: valued.points, values: valued.means, noiseVariances });
}

/** Primaries of their own, so that none is among those that validate the proxy. Each is `gap` from the quantile. */
function candidatesOf(valued: ValuedPoints, { request: { seed, level }, once }: Workspace<CapitalRequest>) {
  const model = once(modelOf);
  const kriging = krigingOf(withFactors(model, valued));
  const sequence = new Sobol(model.factors.length, { seed, purpose: PURPOSE.krigingCandidates, owner: 0 });
  const draws = Array.from({ length: CANDIDATES }, (_, i) => sequence.normalsAt(i));
  const points = draws.map((one) => correlated(model, one));
  const ownFunds = points.map((point) => kriging.predict(point));
  const quantile = Float64Array.from(ownFunds).sort()[quantileRank(1 - level, CANDIDATES) - 1];
  const candidates = points.map((point, i) => ({ draws: draws[i], point, gap: Math.abs(ownFunds[i] - quantile) }));
  return { kriging, candidates };
}

/** The primaries that are the fewest of their own standard errors from the quantile. */
export const choosePoints = step<CapitalRequest, ValuedPoints, DesignPoints>({
  name: 'kriging-points',
  input: codecOf('ValuedPoints'),
  output: codecOf('DesignPoints'),
  compute(valued, workspace) {
    const { kriging, candidates } = candidatesOf(valued, workspace);
    const likeliest = candidates
      .map(({ draws, point, gap }) => ({ draws, errors: gap / Math.sqrt(kriging.varianceAt(point)) || 0 }))
      .sort((a, b) => a.errors - b.errors);
    return { draws: likeliest.slice(0, addedPoints(valued.means.length)).flatMap(({ draws }) => draws) };
  },
});

/** The quantile is a weighted sum of the points' values. A point's stake is its weight times its noise. */
export const weighPoints = step<CapitalRequest, ValuedPoints, PointStakes>({
  name: 'kriging-stakes',
  input: codecOf('ValuedPoints'),
  output: codecOf('PointStakes'),
  compute(valued, workspace) {
    const { kriging, candidates } = candidatesOf(valued, workspace);
    const zone = candidates.sort((a, b) => a.gap - b.gap).slice(0, ZONE);
    const influences = zone.map(({ point }) => kriging.influenceAt(point));
    const weightOf = (point: number): number => sum(influences.map((influence) => influence[point])) / ZONE;
    return { stakes: drawVariances(valued).map((variance, i) => Math.abs(weightOf(i)) * Math.sqrt(variance)) };
  },
});

export const fitKriging = fitStep('kriging', krigingOf);
