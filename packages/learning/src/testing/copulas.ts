// Dependent pairs whose copulas are known, to score estimators against.
import { fillNormals, mean, normalCdf } from '@tailgrid/numerics';

export type Columns = [number[], number[]];

function draws(count: number, seed: number, pair: (normals: Float64Array) => number[]): Columns {
  const normals = new Float64Array(4);
  const pairs = Array.from({ length: count }, (_, path) => {
    fillNormals({ seed, purpose: 99, owner: 0 }, path, 4, normals);
    return pair(normals);
  });
  return [pairs.map(([x]) => x), pairs.map(([, y]) => y)];
}

export function gaussianPairs(rho: number, count: number, seed: number): Columns {
  return draws(count, seed, ([a, b]) => [a, rho * a + Math.sqrt(1 - rho * rho) * b]);
}

/** One input of f = (2X² + 3Y)(ZX + (1 - Z)Y), and f (Cortes 2023). */
export function twoModePairs(input: 'x' | 'y', count: number, seed: number): Columns {
  return draws(count, seed, ([x, shock, coin]) => {
    const y = 10 + shock;
    return [input === 'x' ? x : y, (2 * x * x + 3 * y) * (coin > 0 ? x : y)];
  });
}

export function gumbel(theta: number) {
  const norm = (u: number, v: number) => ((-Math.log(u)) ** theta + (-Math.log(v)) ** theta) ** (1 / theta);
  return {
    cdf: (u: number, v: number) => Math.exp(-norm(u, v)),
    density: (u: number, v: number) => {
      const s = norm(u, v);
      return (
        (Math.exp(-s) / (u * v)) * (Math.log(u) * Math.log(v)) ** (theta - 1) * s ** (1 - 2 * theta) * (s + theta - 1)
      );
    },
    /** By Kendall's distribution (Genest and Rivest 1993), which here mixes one exponential and a sum of two. */
    sample: (count: number, seed: number) =>
      draws(count, seed, (normals) => {
        const [share, coin, first, second] = normals.map(normalCdf);
        const radius = -Math.log(coin < 1 / theta ? first * second : first);
        return [share, 1 - share].map((part) => Math.exp(-radius * part ** (1 / theta)));
      }),
  };
}

export function clayton(theta: number) {
  const base = (u: number, v: number) => u ** -theta + v ** -theta - 1;
  return {
    cdf: (u: number, v: number) => base(u, v) ** (-1 / theta),
    density: (u: number, v: number) => (1 + theta) * (u * v) ** (-1 - theta) * base(u, v) ** (-2 - 1 / theta),
    sample: (count: number, seed: number) =>
      draws(count, seed, (normals) => {
        const [u, level] = normals.map(normalCdf);
        return [u, (u ** -theta * (level ** (-theta / (1 + theta)) - 1) + 1) ** (-1 / theta)];
      }),
  };
}

/** The mean absolute error at the midpoints of 100 by 100 cells: of the unit square, and of those within 0.2 to 0.8. */
export function densityErrors(
  estimate: { grid(cells: number): Float64Array },
  truth: (u: number, v: number) => number,
) {
  const cells = Array.from(estimate.grid(100), (density, cell) => {
    const [u, v] = [Math.floor(cell / 100), cell % 100].map((index) => (index + 0.5) / 100);
    return { central: Math.min(u, v) > 0.2 && Math.max(u, v) < 0.8, error: Math.abs(density - truth(u, v)) };
  });
  return {
    whole: mean(cells.map(({ error }) => error)),
    centre: mean(cells.filter(({ central }) => central).map(({ error }) => error)),
  };
}
