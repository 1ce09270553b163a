import { sobolDesign, spreadInBall } from '@tailgrid/learning';
import { normalQuantile, wholePower } from '@tailgrid/numerics';
import { PURPOSE } from '../../nested/scenarios.ts';

const MOST_FACTORS_OF_A_GRID = 3;
/** By number of factors, and then for any more. */
const USUAL_POINTS = [50, 225, 512, 1000];
/** In standard deviations past the tail's edge: a grid for the level 99.5% ends at 3.5. */
const OVERSHOOT = 3.5 - normalQuantile(0.995);

/** Where the forest learns. A grid's size grows as a power of the factors, so beyond three it gives way to a ball. */
export interface Design {
  readonly factors: number;
  readonly points: number;
  /** In standard deviations: half a grid's side, or a ball's radius. */
  readonly range: number;
}

export function usualPoints(factors: number): number {
  return USUAL_POINTS[Math.min(factors, USUAL_POINTS.length) - 1];
}

export function usualRange(factors: number, probability: number): number {
  const reach = OVERSHOOT - normalQuantile(probability);
  // The factors that do no harm still add to a bad primary's distance.
  return factors <= MOST_FACTORS_OF_A_GRID ? reach : Math.sqrt(reach * reach + 2 * (factors - 1));
}

/** As independent standard normals. A grid is the largest that has no more than `points`. */
export function designPoints({ factors, points, range }: Design, seed: number): number[][] {
  if (factors > MOST_FACTORS_OF_A_GRID)
    return spreadInBall(sobolDesign(points, factors, { seed, purpose: PURPOSE.forestDesign, owner: 0 }), range);
  let side = 2;
  while (wholePower(side + 1, factors) <= points) side++;
  const tick = (index: number): number => range * ((2 * index) / (side - 1) - 1);
  return Array.from({ length: wholePower(side, factors) }, (_, point) =>
    Array.from({ length: factors }, (_, axis) => tick(Math.floor(point / wholePower(side, axis)) % side)),
  );
}
