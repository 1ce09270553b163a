import type { ExposurePass } from '@tailgrid/contracts';
import type { Today } from '../book/today.ts';
import type { ExposureRequest } from '../settings.ts';
import type { Form } from './form.ts';

/** What random numbers are drawn for. */
export const PURPOSE = { shocks: 1, barriers: 2, regressions: 3, models: 4 } as const;

/** What a run is: enough to choose its models. */
export interface Run {
  readonly request: ExposureRequest;
  readonly pass: ExposurePass;
  readonly today: Today;
}

/** What a model is built in. A scenario is one path's array of cells, of which each model reserves its own. */
export interface Stage extends Run {
  /** From 0. Step k leads from `times[k]` to `times[k + 1]`. */
  readonly times: readonly number[];
  /** Gives the first of so many new cells. */
  reserve(cells: number): number;
  /** Says that a cell is normal. Closed forms need that, and it makes pricing faster. */
  declareNormal(cell: number, law: NormalLaw): void;
}

export interface NormalLaw {
  readonly mean: number;
  readonly deviation: number;
  /** Its mean when paths are weighted by their deflators, at the cell's own time. */
  readonly deflatedMean: number;
}

/** A Brownian motion. Two of one layer are correlated as their names are, and two of different layers are not. */
export interface Driver {
  readonly name: string;
  readonly layer: number;
}

/** Fills a row for each driver with an independent standard normal for each step. */
export type ShockSource = (path: number, shocks: readonly Float64Array[]) => void;

/** Gives such rows their correlations, in place. It may keep cells of its own. */
export type Correlator = (path: number, shocks: readonly Float64Array[], scenario: Float64Array) => void;

/** One currency's curve. `point` counts the stage's times. */
export interface RateModel {
  readonly drivers: readonly Driver[];
  /** Writes its cells, from a row of shocks for each of its drivers. */
  evolve(path: number, shocks: readonly Float64Array[], scenario: Float64Array): void;
  /** The log of the price of 1 paid at `maturity`, which is not before the point. */
  logBond(point: number, maturity: number): Form;
  /** Minus the integral of the short rate. */
  logDeflator(point: number): Form;
}

/** The risk of an equity or an exchange rate, apart from its drift. */
export interface Dynamics {
  /** Only if it is a geometric Brownian motion. */
  readonly volatility?: number;
  /** Writes, for each of the stage's times, the log of a martingale that starts at 1. There is a shock for each step. */
  evolve(path: number, shocks: Float64Array, logMartingale: Float64Array): void;
}
