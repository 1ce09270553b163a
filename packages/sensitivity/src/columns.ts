import type { SensitivityColumn } from '@tailgrid/contracts';
import { centred, mean } from '@tailgrid/numerics';

/** Values that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-14;

export const range = (count: number): number[] => new Array(count).fill(0).map((_, i) => i);

export function columnNamed(columns: readonly SensitivityColumn[], name: string): SensitivityColumn {
  return columns.find((column) => column.name === name) as SensitivityColumn;
}

export function extentOf(values: readonly number[]): [number, number] {
  let [low, high] = [values[0], values[0]];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function isConstant(values: readonly number[]): boolean {
  const [low, high] = extentOf(values);
  return high - low <= ROUNDING * Math.max(-low, high);
}

/** Over their count. */
export function varianceOf(values: readonly number[]): number {
  return mean(centred(values).map((gap) => gap * gap));
}

/** With a mean of 0 and a variance of 1, unless they are all the same. */
export function standardised(values: readonly number[]): number[] {
  const scale = Math.sqrt(varianceOf(values)) || 1;
  return centred(values).map((gap) => gap / scale);
}

/** Of their mean. One value gives none. */
export function standardErrorOf(values: readonly number[]): number | undefined {
  return values.length < 2 ? undefined : Math.sqrt(varianceOf(values) / (values.length - 1));
}

/** The mean of several lists, place by place. */
export function meansAcross(lists: readonly (readonly number[])[]): number[] {
  return lists[0].map((_, place) => mean(lists.map((list) => list[place])));
}

export function picked(values: ArrayLike<number>, rows: readonly number[]): number[] {
  return rows.map((row) => values[row]);
}

/** The rows that share a key, in the order in which each key first comes. */
export function groupsBy(rows: readonly number[], keyOf: (row: number) => number | string): number[][] {
  const groups = new Map<number | string, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** For each value, how many are smaller. */
export function countsBelow(values: readonly number[]): Int32Array {
  const sorted = Float64Array.from(values).sort();
  const counts = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) counts[row] = countBelow(sorted, values[row]);
  return counts;
}

/** By halving, without a branch for the processor to guess. */
export function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let size = sorted.length; size > 1; size -= size >>> 1)
    low += (size >>> 1) & -Number(sorted[low + (size >>> 1) - 1] < value);
  return low + Number(sorted[low] < value);
}

/** Ranks as shares of 1. Equal values take the mean of theirs. */
export function midRanks(values: readonly number[]): number[] {
  const below = countsBelow(values);
  const equal = new Int32Array(values.length);
  for (const count of below) equal[count]++;
  return Array.from(below, (count) => (count + (equal[count] + 1) / 2) / (values.length + 1));
}
