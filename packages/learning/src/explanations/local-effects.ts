import type { EffectCurve } from '@tailgrid/contracts';
import { indexDraws, quantileRank, type Stream, sum } from '@tailgrid/numerics';
import { firstAtLeast } from '../bins.ts';
import type { Point, Predictor } from '../model.ts';
import { overwriting } from './rows.ts';

const CONFIDENCE = 0.95;

export interface Bootstrap {
  readonly resamples: number;
  readonly stream: Stream;
}

/** How far the model moves when one row crosses its bin. */
export interface Crossing {
  readonly bin: number;
  readonly change: number;
}

/** Bin k holds the values above edge k, up to edge k + 1. The first also holds its lower edge. */
export function binOf(edges: readonly number[], value: number): number {
  if (!(value >= edges[0] && value <= edges[edges.length - 1]))
    throw new RangeError(`${value} is outside the bins, from ${edges[0]} to ${edges.at(-1)}`);
  return Math.max(0, firstAtLeast(edges, value) - 1);
}

/** Each bin's count of rows, and their mean change: that of `ifEmpty` where there are none. */
export function byBin(
  crossings: readonly Crossing[],
  ifEmpty: readonly number[],
): { counts: number[]; changes: number[] } {
  const [counts, totals] = [ifEmpty.map(() => 0), ifEmpty.map(() => 0)];
  for (const { bin, change } of crossings) {
    counts[bin]++;
    totals[bin] += change;
  }
  return { counts, changes: totals.map((total, bin) => (counts[bin] > 0 ? total / counts[bin] : ifEmpty[bin])) };
}

/** From 0, so with one more entry than `changes`. */
export function accumulated(changes: readonly number[]): number[] {
  const totals = [0];
  for (const [i, change] of changes.entries()) totals.push(totals[i] + change);
  return totals;
}

/** The accumulated local effects of one input (Apley and Zhu 2020) at rising `edges`, centred on the rows. */
export function localEffects(
  model: Predictor,
  rows: readonly Point[],
  input: number,
  edges: readonly number[],
  bootstrap?: Bootstrap,
): EffectCurve {
  const at = [...edges];
  if (edges.length === 1) return { at, values: [0], lows: [], highs: [] };
  const predict = overwriting(model, [input]);
  const crossings = rows.map((row) => {
    const bin = binOf(edges, row[input]);
    return { bin, change: predict(row, [edges[bin + 1]]) - predict(row, [edges[bin]]) };
  });
  const bins = byBin(crossings, new Array(edges.length - 1).fill(0));
  const band = bootstrap?.resamples ? bandOf(crossings, bins.changes, bootstrap) : { lows: [], highs: [] };
  return { at, values: centredCurve(bins), ...band };
}

function centredCurve({ counts, changes }: ReturnType<typeof byBin>): number[] {
  const curve = accumulated(changes);
  const centre = sum(counts.map((count, bin) => (count * (curve[bin] + curve[bin + 1])) / 2)) / sum(counts);
  return curve.map((value) => value - centre);
}

/** The rows are resampled, and the model and the edges held. A bin that a resample misses keeps its mean change. */
function bandOf(
  crossings: readonly Crossing[],
  changes: readonly number[],
  { resamples, stream }: Bootstrap,
): Pick<EffectCurve, 'lows' | 'highs'> {
  const curves = Array.from({ length: resamples }, (_, resample) => {
    const below = indexDraws(stream, resample);
    const drawn = crossings.map(() => crossings[below(crossings.length)]);
    return centredCurve(byBin(drawn, changes));
  });
  const byEdge = curves[0].map((_, edge) => Float64Array.from(curves, (curve) => curve[edge]).sort());
  const rank = quantileRank((1 - CONFIDENCE) / 2, resamples);
  return { lows: byEdge.map((sorted) => sorted[rank - 1]), highs: byEdge.map((sorted) => sorted[resamples - rank]) };
}
