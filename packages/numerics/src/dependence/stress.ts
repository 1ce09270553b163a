import { Matrix } from 'ml-matrix';
import {
  correlationRoot,
  isPositiveSemiDefinite,
  nearestCorrelation,
  type Rows,
  withEigenvalues,
  withoutNegativeEigenvalues,
} from '../correlation.ts';
import { weightedSum } from '../moments.ts';

/** Added to the correlation of two drivers. */
export interface CorrelationShock {
  readonly first: number;
  readonly second: number;
  readonly size: number;
}

export const REPAIRS = ['nearest', 'clip', 'block'] as const;

export type Repair = (typeof REPAIRS)[number];

/** The edges of the matrix as a graph. */
export function strongPairs(correlation: Rows, threshold: number): [number, number][] {
  return correlation.flatMap((row, i) =>
    row.flatMap((value, j): [number, number][] => (j > i && Math.abs(value) >= threshold ? [[i, j]] : [])),
  );
}

/** The part of the correlations between the `chosen` drivers that comes through all the others. */
function throughOthers(correlation: Rows, chosen: readonly number[]): number[][] {
  const others = [...correlation.keys()].filter((i) => !chosen.includes(i));
  const order = [...others, ...chosen];
  const root = correlationRoot(order.map((i) => order.map((j) => correlation[i][j])));
  const loadings = root.slice(others.length).map((row) => row.slice(0, others.length));
  return loadings.map((a) => loadings.map((b) => weightedSum(a, b)));
}

/** The shocks to one correlation that leave a valid matrix valid. At either end it is singular. */
export function safeShockRange(correlation: Rows, first: number, second: number): { low: number; high: number } {
  const [[ofFirst, shared], [, ofSecond]] = throughOthers(correlation, [first, second]);
  const centre = shared - correlation[first][second];
  const reach = Math.sqrt(Math.max(1 - ofFirst, 0) * Math.max(1 - ofSecond, 0));
  return { low: centre - reach, high: centre + reach };
}

const NEGLIGIBLE = 1e-14;

/** Clips the negative eigenvalues (Higham 1988), then scales so that the entries within each group are what they were. */
function clippedAndScaled(symmetric: Rows, groupOf: readonly number[]): number[][] {
  const given = new Matrix(symmetric as number[][]);
  const clipped = withoutNegativeEigenvalues(given);
  const withinGroups = (matrix: Matrix): Matrix =>
    new Matrix(groupOf.map((a, i) => groupOf.map((b, j) => (a === b ? matrix.get(i, j) : 0))));
  const wanted = withEigenvalues(withinGroups(given), (value) => Math.sqrt(Math.max(value, 0)));
  const scaling = wanted.mmul(
    withEigenvalues(withinGroups(clipped), (value) => (value > NEGLIGIBLE ? 1 / Math.sqrt(value) : 0)),
  );
  return scaling.mmul(clipped).mmul(scaling.transpose()).to2DArray();
}

/** Only the pairs of `touched` drivers change. */
function blockRepaired(shocked: Rows, valid: Rows, touched: readonly number[], groupOf: readonly number[]): Rows {
  const fixed = throughOthers(valid, touched);
  const free = touched.map((i, a) => touched.map((j, b) => shocked[i][j] - fixed[a][b]));
  const mended = clippedAndScaled(
    free,
    touched.map((i) => groupOf[i]),
  );
  const whole = shocked.map((row) => [...row]);
  for (const [a, i] of touched.entries())
    for (const [b, j] of touched.entries()) whole[i][j] = fixed[a][b] + mended[a][b];
  return whole;
}

export function withShocks(correlation: Rows, shocks: readonly CorrelationShock[]): Rows {
  const shocked = correlation.map((row) => [...row]);
  for (const { first, second, size } of shocks) {
    shocked[first][second] += size;
    shocked[second][first] += size;
  }
  return shocked;
}

/**
 * A matrix with any shocks, repaired only if it is not valid. The block repair needs it valid before them. Drivers with
 * the same entry in `groupOf`, such as the factors of one model, are independent and stay so.
 */
export function repairedCorrelation(
  correlation: Rows,
  shocks: readonly CorrelationShock[],
  repair: Repair,
  groupOf: readonly number[] = [...correlation.keys()],
): Rows {
  const shocked = withShocks(correlation, shocks);
  if (isPositiveSemiDefinite(shocked)) return shocked;
  const touched = [...new Set(shocks.flatMap(({ first, second, size }) => (size === 0 ? [] : [first, second])))];
  const groups = [...new Set(groupOf)].map((group) => [...groupOf.keys()].filter((i) => groupOf[i] === group));
  const repaired = {
    nearest: () => nearestCorrelation(shocked, groups),
    clip: () => clippedAndScaled(shocked, groupOf),
    block: () => blockRepaired(shocked, correlation, touched, groupOf),
  }[repair]();
  // Rounding leaves the two halves, and the entries that are known, a little off.
  return groupOf.map((a, i) =>
    groupOf.map((b, j) => (a === b ? Number(i === j) : repaired[Math.max(i, j)][Math.min(i, j)])),
  );
}
