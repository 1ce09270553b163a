import type { Moments } from '@tailgrid/numerics';
import type { Exposures } from '../pricing/simulation.ts';

/** The places of a cell's means. */
export const MEAN = { ee: 0, ene: 1, discountedEe: 2, discountedEne: 3, value: 4, sharePositive: 5 } as const;
export const MEANS = 6;

/**
 * The means of some cells over a batch. Sums run in the order of the paths, so blocks leave no trace. They are taken
 * from the first path's values, which keeps the variance accurate, and a constant's mean exact.
 */
export class CellMeans {
  readonly #origins: Float64Array;
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;

  constructor(cells: number) {
    [this.#origins, this.#sums, this.#squares] = [0, 1, 2].map(() => new Float64Array(cells * MEANS));
  }

  /** Takes the first path of the first block. */
  begin(cell: number, { value, exposure: [ee], negative: [ene] }: Exposures, [deflator]: Float64Array): void {
    this.#origins.set([ee, ene, deflator * ee, deflator * ene, value[0], 0], cell * MEANS);
  }

  add(cell: number, { value, exposure, negative }: Exposures, deflator: Float64Array, paths: number): void {
    const at = cell * MEANS;
    this.#addSide(at + MEAN.ee, at + MEAN.discountedEe, exposure, deflator, paths);
    this.#addSide(at + MEAN.ene, at + MEAN.discountedEne, negative, deflator, paths);
    const origin = this.#origins[at + MEAN.value];
    let sum = this.#sums[at + MEAN.value];
    let positives = 0;
    for (let path = 0; path < paths; path++) {
      sum += value[path] - origin;
      positives += +(exposure[path] > 0);
    }
    this.#sums[at + MEAN.value] = sum;
    this.#sums[at + MEAN.sharePositive] += positives;
  }

  /** The value and the share of positives are given no variance. */
  moments(count: number): Moments {
    const sums = this.#sums;
    return {
      count,
      means: Array.from(this.#origins, (origin, i) => origin + sums[i] / count),
      squares: Array.from(this.#squares, (square, i) => Math.max(square - (sums[i] * sums[i]) / count, 0)),
    };
  }

  #addSide(plain: number, discounted: number, row: Float64Array, deflator: Float64Array, paths: number): void {
    const origin = this.#origins[plain];
    const discountedOrigin = this.#origins[discounted];
    let sum = this.#sums[plain];
    let square = this.#squares[plain];
    let discountedSum = this.#sums[discounted];
    let discountedSquare = this.#squares[discounted];
    for (let path = 0; path < paths; path++) {
      const gap = row[path] - origin;
      const discountedGap = row[path] * deflator[path] - discountedOrigin;
      sum += gap;
      square += gap * gap;
      discountedSum += discountedGap;
      discountedSquare += discountedGap * discountedGap;
    }
    this.#sums[plain] = sum;
    this.#squares[plain] = square;
    this.#sums[discounted] = discountedSum;
    this.#squares[discounted] = discountedSquare;
  }
}
