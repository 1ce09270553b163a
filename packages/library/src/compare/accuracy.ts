import type { CapitalResult } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';

export interface Trial extends Pick<CapitalResult, 'scr' | 'interval' | 'projections' | 'warnings'> {
  readonly seconds: number;
}

/** How a method did over several seeds. `error`, `bias` and `margin` are fractions of the reference SCR. */
export interface Accuracy {
  readonly seeds: number;
  /** The most that a run took. */
  readonly projections: number;
  /** Of one run. */
  readonly seconds: number;
  readonly meanScr: number;
  /** The root of the mean square. */
  readonly error: number;
  readonly bias: number;
  /** Half the mean width of the interval. */
  readonly margin: number;
  /** How many runs had the reference in their interval, and how many gave a warning. */
  readonly held: number;
  readonly warned: number;
}

export function accuracyOf(trials: readonly Trial[], reference: number): Accuracy {
  const size = Math.abs(reference);
  const errors = trials.map(({ scr }) => (scr - reference) / size);
  const intervals = trials.flatMap(({ interval }) => interval ?? []);
  return {
    seeds: trials.length,
    projections: Math.max(...trials.map(({ projections }) => projections)),
    seconds: mean(trials.map(({ seconds }) => seconds)),
    meanScr: mean(trials.map(({ scr }) => scr)),
    error: Math.sqrt(mean(errors.map((error) => error * error))),
    bias: mean(errors),
    margin: mean(intervals.map(({ low, high }) => (high - low) / 2 / size)),
    held: intervals.filter(({ low, high }) => low <= reference && reference <= high).length,
    warned: trials.filter(({ warnings }) => warnings.length > 0).length,
  };
}
