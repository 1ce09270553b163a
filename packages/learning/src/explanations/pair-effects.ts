import type { EffectSurface } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import type { Point, Predictor } from '../model.ts';
import { accumulated, binOf, byBin } from './local-effects.ts';
import { overwriting } from './rows.ts';

type Pair<Item> = readonly [Item, Item];
/** A row's bin of each input. */
type Cell = Pair<number>;

/**
 * The second-order accumulated local effects of two inputs (Apley and Zhu 2020): what they do together, beyond the
 * effect of each. Each needs at least two edges.
 */
export function pairLocalEffects(
  model: Predictor,
  rows: readonly Point[],
  inputs: Pair<number>,
  [first, second]: Pair<readonly number[]>,
): EffectSurface {
  const predict = overwriting(model, inputs);
  const cells = rows.map((row): Cell => [binOf(first, row[inputs[0]]), binOf(second, row[inputs[1]])]);
  const twists = cells.map(([i, j], row) => {
    const at = (up: number, across: number): number => predict(rows[row], [first[i + up], second[j + across]]);
    return at(1, 1) - at(0, 1) - (at(1, 0) - at(0, 0));
  });
  const surface = accumulatedBothWays(meanByCell(cells, twists, [first.length - 1, second.length - 1]));
  return { first: [...first], second: [...second], values: withoutMainEffects(surface, cells).flat() };
}

/** An empty cell takes the mean of the nearest that has rows. */
function meanByCell(cells: readonly Cell[], values: readonly number[], [height, width]: Pair<number>): number[][] {
  const crossings = cells.map(([i, j], row) => ({ bin: i * width + j, change: values[row] }));
  const { counts, changes } = byBin(crossings, new Array(height * width).fill(0));
  const filled = [...counts.keys()].filter((bin) => counts[bin] > 0);
  const nearestTo = (i: number, j: number): number => {
    const distance = (bin: number): number => Math.abs(Math.floor(bin / width) - i) + Math.abs((bin % width) - j);
    return filled.reduce((best, bin) => (distance(bin) < distance(best) ? bin : best));
  };
  return Array.from({ length: height }, (_, i) => Array.from({ length: width }, (_, j) => changes[nearestTo(i, j)]));
}

function accumulatedBothWays(twists: readonly number[][]): number[][] {
  const surface = [new Array<number>(twists[0].length + 1).fill(0)];
  for (const [i, row] of twists.entries()) surface.push(accumulated(row).map((value, j) => surface[i][j] + value));
  return surface;
}

/** Takes away the surface's own local effects in each input, then its mean over the rows. */
function withoutMainEffects(surface: readonly number[][], cells: readonly Cell[]): number[][] {
  const mainEffect = (side: 0 | 1, edges: number): number[] => {
    const crossings = cells.map((cell) => {
      const [i, j] = cell;
      const diagonal = surface[i + 1][j + 1] - surface[i][j];
      const other = surface[i + 1][j] - surface[i][j + 1];
      return { bin: cell[side], change: (side === 0 ? diagonal + other : diagonal - other) / 2 };
    });
    return accumulated(byBin(crossings, new Array(edges - 1).fill(0)).changes);
  };
  const [ofFirst, ofSecond] = [mainEffect(0, surface.length), mainEffect(1, surface[0].length)];
  const left = surface.map((row, i) => row.map((value, j) => value - ofFirst[i] - ofSecond[j]));
  const centre = mean(cells.map(([i, j]) => (left[i][j] + left[i][j + 1] + left[i + 1][j] + left[i + 1][j + 1]) / 4));
  return left.map((row) => row.map((value) => value - centre));
}
