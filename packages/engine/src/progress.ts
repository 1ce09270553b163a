import type { Estimate } from '@tailgrid/contracts';

export interface Progress {
  /** The label of the round under way. */
  readonly label: string;
  readonly workDone: number;
  readonly workPlanned: number;
  readonly workUnit: string;
  readonly estimate?: Estimate;
}
