import type { RepresentativePoint } from '@tailgrid/contracts';
import type { CompileOptions } from '@tailgrid/kernel';
import { type Cluster, clustersOf, raked, type WeightedPoints, weightedMeanOf } from '@tailgrid/learning';
import { sum } from '@tailgrid/numerics';
import type { Opening } from '../opening.ts';
import type { SavingsModel } from '../savings-model.ts';
import { COSTS_PER_RESERVE, profilesOf } from './profiles.ts';

/** How closely the book's profile is to be matched, as a share of its reserves. */
const SLACK = 1e-4;

/**
 * At most `most` of the book's own model points, with the reserves, counts and costs of all. Each is the middle one of
 * a cluster of like profiles. Their amounts are then moved until together they have the profile of the whole book.
 */
export function representativesOf(
  opening: Opening,
  most: number,
  backend: CompileOptions['backend'],
): RepresentativePoint[] {
  const cohorts = opening.cohorts.filter(({ reserve, count, unitCost }) => reserve + count * unitCost > 0);
  const { ofReserves, ofCosts } = profilesOf(opening, cohorts, backend);
  const costs = cohorts.map(({ count, unitCost }) => count * unitCost);
  const sizes = cohorts.map(({ reserve }, i) => reserve + costs[i] / COSTS_PER_RESERVE);
  const clusters = clustersOf({ points: ofReserves, weights: sizes }, most);

  const reserves = sharedOut({ points: ofReserves, weights: cohorts.map(({ reserve }) => reserve) }, clusters);
  const yearlyCosts = sharedOut({ points: ofCosts, weights: costs }, clusters);
  const representatives = clusters.map(({ members, medoid }, i) => {
    const count = sum(members.map((member) => cohorts[member].count));
    return { modelPoint: cohorts[medoid].modelPoint, count, reserve: reserves[i], unitCost: yearlyCosts[i] / count };
  });
  return representatives.sort((a, b) => a.modelPoint - b.modelPoint);
}

function sharedOut(book: WeightedPoints, clusters: readonly Cluster[]): number[] {
  const weights = clusters.map(({ members }) => sum(members.map((member) => book.weights[member])));
  if (sum(weights) === 0) return weights;
  const points = clusters.map(({ medoid }) => book.points[medoid]);
  return raked({ points, weights }, weightedMeanOf(book, [...book.points.keys()]), SLACK);
}

/** The fund with these in place of its model points. */
export function compressedModel(model: SavingsModel, representatives: readonly RepresentativePoint[]): SavingsModel {
  const modelPoints = representatives.map(({ modelPoint, ...amounts }) => ({
    ...model.modelPoints[modelPoint],
    ...amounts,
  }));
  return { ...model, modelPoints, compression: undefined };
}
