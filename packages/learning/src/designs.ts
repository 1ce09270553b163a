import { indexDraws, normalQuantile, Sobol, type Stream, weightedSum } from '@tailgrid/numerics';

const TWO_32 = 0x1_0000_0000;
const SWAPS_A_POINT = 20;

/** Points of the open unit cube, from a scrambled Sobol sequence. */
export function sobolDesign(count: number, dimensions: number, stream: Stream): number[][] {
  const sequence = new Sobol(dimensions, stream);
  return Array.from({ length: count }, (_, i) => sequence.wordsAt(i).map((word) => (word + 0.5) / TWO_32));
}

/**
 * Points of the unit cube, one in each slice of each axis, with swaps that push the closest apart (Morris and
 * Mitchell 1995). Its cost grows as the square of `count`.
 */
export function maximinLatinHypercube(count: number, dimensions: number, stream: Stream): number[][] {
  const below = indexDraws(stream, 0);
  const points = Array.from({ length: count }, (_, i) => new Array<number>(dimensions).fill((i + 0.5) / count));
  const swap = (a: number, b: number, axis: number): void => {
    [points[a][axis], points[b][axis]] = [points[b][axis], points[a][axis]];
  };
  for (let axis = 0; axis < dimensions; axis++) for (let i = count - 1; i > 0; i--) swap(i, below(i + 1), axis);

  for (let attempt = 0; attempt < SWAPS_A_POINT * count; attempt++) {
    const [a, b, axis] = [attempt % count, below(count), below(dimensions)];
    const before = crowding(points, a) + crowding(points, b);
    swap(a, b, axis);
    if (crowding(points, a) + crowding(points, b) > before) swap(a, b, axis);
  }
  return points;
}

/** The sum of one over the 16th power of the distances to the others, which the nearest dominates. */
function crowding(points: readonly number[][], index: number): number {
  const point = points[index];
  let total = 0;
  for (const other of points) {
    if (other === point) continue;
    let power = 0;
    for (let i = 0; i < point.length; i++) power += (point[i] - other[i]) * (point[i] - other[i]);
    for (let squaring = 0; squaring < 3; squaring++) power *= power;
    total += 1 / power;
  }
  return total;
}

/**
 * Moves a design from the unit cube into a ball about the origin, since a cube's corners are far rarer than any
 * quantile of normal inputs. It is even in one or two dimensions. In more, an even spread would leave the middle empty,
 * so the distances from the origin stay as they are in two.
 */
export function spreadInBall(cube: readonly (readonly number[])[], radius: number): number[][] {
  const points = cube.map((point) => point.map(normalQuantile));
  const lengths = points.map((point) => Math.sqrt(weightedSum(point, point)));
  const outwards = [...points.keys()].sort((a, b) => lengths[a] - lengths[b]);
  for (const [rank, i] of outwards.entries()) {
    const share = (rank + 0.5) / points.length;
    const distance = radius * (points[i].length === 1 ? share : Math.sqrt(share));
    if (lengths[i] > 0) points[i] = points[i].map((value) => (value * distance) / lengths[i]);
  }
  return points;
}
