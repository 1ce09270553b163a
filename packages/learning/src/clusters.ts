import { dot, subtractMultiple } from './vectors.ts';

/** Points of one length, each with a positive weight. */
export interface WeightedPoints {
  readonly points: readonly Float64Array[];
  readonly weights: readonly number[];
}

export interface Cluster {
  /** Positions among the points. */
  readonly members: readonly number[];
  /** The member nearest to their weighted mean. */
  readonly medoid: number;
}

interface Group extends Cluster {
  readonly mean: Float64Array;
  readonly furthest: number;
  /** The weighted sum of squared distances to the mean. */
  spread: number;
}

const POWER_ITERATIONS = 3;

/**
 * At most `count` clusters, by cutting the most spread-out one across its principal axis, again and again
 * (Boley 1998). It draws no random number, and its time grows only with the logarithm of `count`.
 */
export function clustersOf(sample: WeightedPoints, count: number): Cluster[] {
  const groups = [groupOf(sample, [...sample.points.keys()])];
  while (groups.length < count) {
    const widest = groups.reduce((most, group) => (group.spread > most.spread ? group : most));
    if (widest.spread === 0) break;
    const halves = halvesOf(sample, widest);
    // Points that differ only by rounding may all fall on one side.
    if (halves.some(({ length }) => length === 0)) widest.spread = 0;
    else groups.splice(groups.indexOf(widest), 1, ...halves.map((members) => groupOf(sample, members)));
  }
  return groups.map(({ members, medoid }) => ({ members, medoid }));
}

export function weightedMeanOf({ points, weights }: WeightedPoints, members: readonly number[]): Float64Array {
  const total = members.reduce((sum, member) => sum + weights[member], 0);
  const mean = new Float64Array(points[0].length);
  for (const member of members) subtractMultiple(mean, -weights[member] / total, points[member]);
  return mean;
}

function groupOf(sample: WeightedPoints, members: readonly number[]): Group {
  const mean = weightedMeanOf(sample, members);
  const gap = new Float64Array(mean.length);
  const squares = members.map((member) => {
    gap.set(sample.points[member]);
    subtractMultiple(gap, 1, mean);
    return dot(gap, gap);
  });
  const [least, most] = [Math.min, Math.max].map((pick) => squares.reduce((a, b) => pick(a, b)));
  return {
    members,
    mean,
    medoid: members[squares.indexOf(least)],
    furthest: members[squares.indexOf(most)],
    spread: squares.reduce((sum, square, i) => sum + sample.weights[members[i]] * square, 0),
  };
}

function halvesOf({ points, weights }: WeightedPoints, { members, mean, furthest }: Group): number[][] {
  const positionsAlong = (axis: Float64Array): number[] => {
    const [middle, length] = [dot(mean, axis), Math.sqrt(dot(axis, axis))];
    return members.map((member) => (dot(points[member], axis) - middle) / length);
  };
  let positions = positionsAlong(points[furthest].map((value, i) => value - mean[i]));
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    // The weighted positions sum to zero, so the mean drops out.
    const axis = new Float64Array(mean.length);
    for (const [i, member] of members.entries())
      subtractMultiple(axis, -weights[member] * positions[i], points[member]);
    positions = positionsAlong(axis);
  }
  return [members.filter((_, i) => positions[i] > 0), members.filter((_, i) => !(positions[i] > 0))];
}
