import type { Moments } from '@tailgrid/numerics';
import { type Exposures, positivePart, type Valued } from '../pricing/simulation.ts';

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

  /** Without the two sides, they are the positive and the negative part of the value. */
  add(cell: number, { value, exposure, negative }: Valued, deflator: Float64Array, paths: number): void {
    // Each sum has a name of its own, so that one pass keeps them all in registers: this loop is a fifth of a run.
    const [at, origins, sums, squares] = [cell * MEANS, this.#origins, this.#sums, this.#squares];
    const eeOrigin = origins[at + MEAN.ee];
    const eneOrigin = origins[at + MEAN.ene];
    const discountedEeOrigin = origins[at + MEAN.discountedEe];
    const discountedEneOrigin = origins[at + MEAN.discountedEne];
    const valueOrigin = origins[at + MEAN.value];
    let eeSum = sums[at + MEAN.ee];
    let eneSum = sums[at + MEAN.ene];
    let discountedEeSum = sums[at + MEAN.discountedEe];
    let discountedEneSum = sums[at + MEAN.discountedEne];
    let valueSum = sums[at + MEAN.value];
    let eeSquares = squares[at + MEAN.ee];
    let eneSquares = squares[at + MEAN.ene];
    let discountedEeSquares = squares[at + MEAN.discountedEe];
    let discountedEneSquares = squares[at + MEAN.discountedEne];
    let positives = 0;
    for (let path = 0; path < paths; path++) {
      const own = value[path];
      const discount = deflator[path];
      const owed = exposure === undefined ? positivePart(own) : exposure[path];
      const owing = negative === undefined ? owed - own : negative[path];
      const ee = owed - eeOrigin;
      const ene = owing - eneOrigin;
      const discountedEe = owed * discount - discountedEeOrigin;
      const discountedEne = owing * discount - discountedEneOrigin;
      eeSum += ee;
      eneSum += ene;
      discountedEeSum += discountedEe;
      discountedEneSum += discountedEne;
      valueSum += own - valueOrigin;
      eeSquares += ee * ee;
      eneSquares += ene * ene;
      discountedEeSquares += discountedEe * discountedEe;
      discountedEneSquares += discountedEne * discountedEne;
      positives += +(owed > 0);
    }
    sums[at + MEAN.ee] = eeSum;
    sums[at + MEAN.ene] = eneSum;
    sums[at + MEAN.discountedEe] = discountedEeSum;
    sums[at + MEAN.discountedEne] = discountedEneSum;
    sums[at + MEAN.value] = valueSum;
    sums[at + MEAN.sharePositive] += positives;
    squares[at + MEAN.ee] = eeSquares;
    squares[at + MEAN.ene] = eneSquares;
    squares[at + MEAN.discountedEe] = discountedEeSquares;
    squares[at + MEAN.discountedEne] = discountedEneSquares;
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
}
