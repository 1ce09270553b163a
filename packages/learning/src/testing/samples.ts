import { fillNormals } from '@tailgrid/numerics';

export function normalPoints(count, dimensions, seed) {
  return Array.from({ length: count }, (_, path) => {
    const point = new Float64Array(dimensions);
    fillNormals({ seed, purpose: 0, owner: 0 }, path, dimensions, point);
    return [...point];
  });
}

/** A function of standard normal inputs, with normal noise. */
export function sampleOf(truth, { count, dimensions, noise = 0, seed = 1 }) {
  const draws = normalPoints(count, dimensions + 1, seed);
  const points = draws.map((draw) => draw.slice(1));
  return { points, values: points.map((point, i) => truth(point) + noise * draws[i][0]) };
}
