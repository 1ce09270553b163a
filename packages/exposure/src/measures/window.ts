import type { ExposureTails } from '@tailgrid/contracts';
import { type Moments, noMoments, observe } from '@tailgrid/numerics';

/** Of the largest values of a sample, the first `head` count only by their sum, and none counts past `depth`. */
export interface Reach {
  readonly head: number;
  readonly depth: number;
}

/** The merged tail of one cell: the values around its quantile one by one, and those above by their moments. */
export interface Window {
  readonly above: Moments;
  ceiling: number;
  /** Nothing above this has been left out. */
  floor: number;
  values: number[];
  paths: number[];
}

export const emptyWindow = (): Window => ({ above: noMoments(1), ceiling: Infinity, floor: 0, values: [], paths: [] });

/** Bounds on a count with this mean, each of which fails less than once in 1e10 times. */
export const likelyMost = (expected: number): number => Math.ceil(expected + 7 * Math.sqrt(expected) + 10);
const likelyLeast = (expected: number): number => Math.max(Math.floor(expected - 7 * Math.sqrt(expected)), 0);

/** Where, in a share of the paths, the values that will count can be. */
export const reachWithin = ({ head, depth }: Reach, share: number): Reach => ({
  head: likelyLeast(head * share),
  depth: Math.min(likelyMost(depth * share), depth),
});

function add(window: Window, values: ArrayLike<number>, paths: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] > window.ceiling) observe(window.above, [values[i]]);
    else if (values[i] >= window.floor) {
      window.values.push(values[i]);
      window.paths.push(paths[i]);
    }
  }
}

function narrow(window: Window, { head, depth }: Reach): void {
  const { values, paths, above } = window;
  const sorted = new Float64Array(values).sort();
  const largest = (before: number): number | undefined => sorted[sorted.length - 1 - (before - above.count)];
  window.ceiling = largest(head - 1) ?? window.ceiling;
  window.floor = Math.max(largest(depth - 1) ?? 0, window.floor);
  [window.values, window.paths] = [[], []];
  add(window, values, paths);
}

/** Adds a batch's tails. A window that has grown well past the reach is narrowed to it. */
export function mergeInto(windows: readonly Window[], more: ExposureTails, reach: Reach): void {
  for (const [cell, { values, paths }] of unpacked(more).entries()) {
    const window = windows[cell];
    window.floor = Math.max(window.floor, more.floors[cell]);
    add(window, values, paths);
    if (window.values.length > 1.5 * (reach.depth - reach.head)) narrow(window, reach);
  }
}

/** Whether it is proven to hold every value that counts. */
export function covers({ above, floor, values }: Window, { head, depth }: Reach): boolean {
  return above.count <= head && (floor === 0 || above.count + values.filter((value) => value >= floor).length >= depth);
}

export interface Kept {
  readonly values: ArrayLike<number>;
  readonly paths: ArrayLike<number>;
}

export function packed(cells: readonly (Kept & { readonly floor: number })[]): ExposureTails {
  const counts = cells.map(({ values }) => values.length);
  const length = counts.reduce((total, count) => total + count, 0);
  const [values, paths] = [new Float64Array(length), new Uint32Array(length)];
  let at = 0;
  for (const cell of cells) {
    values.set(cell.values, at);
    paths.set(cell.paths, at);
    at += cell.values.length;
  }
  const floors = cells.map(({ floor }) => floor);
  return { counts, values: new Uint8Array(values.buffer), paths: new Uint8Array(paths.buffer), floors };
}

export function unpacked(tails: ExposureTails): Kept[] {
  const values = new Float64Array(tails.values.buffer, tails.values.byteOffset, tails.values.length / 8);
  const paths = new Uint32Array(tails.paths.buffer, tails.paths.byteOffset, values.length);
  let end = 0;
  return tails.counts.map((count) => {
    end += count;
    return { values: values.subarray(end - count, end), paths: paths.subarray(end - count, end) };
  });
}
