import type { Draws } from '@tailgrid/numerics';
import type { Evidence, NormalDriver } from './models.ts';

/** One path of a model at a time. It moves the logarithm of a price, or a curve factor. */
export interface ShockProcess {
  startPath?(draws: Draws): void;
  /** Called as each of the model's steps begins, the first included. */
  startStep?(draws: Draws): void;
  /** The move over a part of one step, in which the Brownian motion moved by `brownian`. */
  move(brownian: number, years: number, draws: Draws): number;
}

export interface ProcessContext extends NormalDriver {
  /** A price's moves are lowered so that their exponential averages 1; a factor's so that they average 0. */
  readonly isPrice: boolean;
}

/** All that is known of one kind of model. */
export interface ShockFamily<Parameters> {
  /** The parameters without a default: a run file gives all of them, or has them fitted. */
  readonly essential: readonly (keyof Parameters & string)[];
  /** Those that a fit leaves as they were given. */
  readonly keptInFit?: readonly (keyof Parameters & string)[];
  readonly fitsTo: readonly ('returns' | 'smile')[];
  completed(given: Partial<Parameters>, driver: NormalDriver): Parameters;
  fit(evidence: Evidence, driver: NormalDriver, given: Partial<Parameters>): Parameters;
  /** Figures that follow from the parameters, for a reader to judge them by. */
  implications(parameters: Parameters, driver: NormalDriver): Record<string, number | undefined>;
  process(parameters: Parameters, context: ProcessContext): ShockProcess;
}

export function diffusion(vol: number, brownian: number, years: number, isPrice: boolean): number {
  return vol * brownian - (isPrice ? (vol * vol * years) / 2 : 0);
}
