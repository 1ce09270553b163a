import type { Stream } from '@tailgrid/numerics';

/** How one network is built and trained. It has ReLU units, and its learning rate falls linearly to 0. */
export interface Training {
  readonly hidden: readonly number[];
  readonly steps: number;
  readonly batchSize: number;
  readonly learningRate: number;
}

export interface CriticOptions {
  /** Its purpose must be below 65,536. */
  readonly stream: Stream;
  /** Absent: `MINE_CRITIC` or `DENSITY_CRITIC`. */
  readonly critic?: Training;
}

export const MINE_CRITIC: Training = { hidden: [32, 32], steps: 1000, batchSize: 128, learningRate: 0.02 };
export const DENSITY_CRITIC: Training = { hidden: [32, 32], steps: 1000, batchSize: 256, learningRate: 0.01 };
export const SAMPLER: Training = { hidden: [32, 32, 32, 32], steps: 2000, batchSize: 96, learningRate: 0.007 };
