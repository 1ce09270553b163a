import type { SecondaryPlan } from '@tailgrid/contracts';
import { sum, weightedSum } from '@tailgrid/numerics';

const MOST_GROUPS = 32;

/** An antithetic pair is one draw, and is never split. */
function secondariesPerDraw({ antithetic }: SecondaryPlan): number {
  return antithetic ? 2 : 1;
}

/** The first secondary of each group, and then their count. The number of groups is a power of two. */
export function groupEdges(plan: SecondaryPlan): number[] {
  const draws = plan.count / secondariesPerDraw(plan);
  let groups = MOST_GROUPS;
  while (groups > draws) groups /= 2;
  return Array.from(
    { length: groups + 1 },
    (_, group) => Math.floor((group * draws) / groups) * secondariesPerDraw(plan),
  );
}

export function groupSizes(plan: SecondaryPlan): number[] {
  const edges = groupEdges(plan);
  return edges.slice(1).map((end, group) => end - edges[group]);
}

/** The mean over secondaries, from their groups' means. A size of 0 leaves a group out. */
export function meanOver(sizes: readonly number[]): (groupMeans: readonly number[]) => number {
  const count = sum(sizes);
  return (groupMeans) => weightedSum(sizes, groupMeans) / count;
}

/**
 * Every balanced way of splitting the groups in two: the rows of a Hadamard matrix (McCarthy 1969).
 * Each half is given as group sizes, 0 for the groups of the other.
 */
export function balancedHalves(sizes: readonly number[]): [number[], number[]][] {
  const parity = (bits: number): number => (bits === 0 ? 0 : (bits & 1) ^ parity(bits >>> 1));
  const half = (row: number, side: number): number[] =>
    sizes.map((size, group) => (parity(row & group) === side ? size : 0));
  return sizes.slice(1).map((_, i) => [half(i + 1, 0), half(i + 1, 1)]);
}
