import type { AssetModelFit, Curve, Problem } from '@tailgrid/contracts';
import type { Rows } from '@tailgrid/numerics';
import type { RatePath } from './rates/model.ts';

/** What the asset models know of the run around them. */
export interface AssetContext {
  readonly curve: Curve;
  readonly horizon: number;
  /** How many independent Brownian motions the nominal rates have: `rate1`, and perhaps `rate2`. */
  readonly rateDrivers: number;
}

/** A Brownian motion, which may be correlated with those of other models. */
export interface Driver {
  readonly name: string;
  /** Whether its model needs its gain in each month, and not only in each year. */
  readonly monthly: boolean;
}

export interface Calibration extends Omit<AssetModelFit, 'name' | 'ownVolatilities'> {
  /** Each continues a sentence that begins with the model's name. */
  readonly doubts: string[];
}

/** Of the log of the cash account, which is 1 over the deflator. */
export interface RateNoise {
  /** At each year end from 0. */
  readonly variances: readonly number[];
  /** With the gain of one driver in each year from 0: at each year end from 0. */
  readonly covariances: Rows;
}

export interface RateAllowance extends Pick<AssetModelFit, 'ownVolatilities'>, Pick<Calibration, 'doubts'> {}

/** One model beside the nominal rates: an index, the real rates or credit. */
export interface AssetModel {
  readonly name: string;
  readonly drivers: readonly Driver[];
  problems(): Iterable<Problem>;
  /** Heavy. */
  fit(): Calibration;
  /** Of zero rates of these terms on its drivers. Only a model of rates has them, and its drivers are independent. */
  loadings?(fit: Calibration, terms: readonly number[]): Rows;
  /** Of an index, once the correlations are known. `noiseTo` is for its first driver, up to a year end. */
  allowForRates?(fit: Calibration, noiseTo: (year: number) => RateNoise): RateAllowance;
  paths(fit: AssetModelFit): ModelPaths;
}

/** What every simulator shows. The values are those of the path simulated last. */
export interface Simulated {
  /** By year from 0. `equity` and `property` are total return indices, which a fund can hold. */
  readonly series: ReadonlyMap<string, Float64Array>;
  /** The price index over its forward, from the model of real rates. */
  readonly unexpectedInflation?: (year: number) => number;
  readonly martingales: readonly Martingale[];
  /** Deflated payoffs, whose means are reported. */
  readonly claims: readonly ((rates: RatePath) => number)[];
  /** What has more than one value in a year, such as a curve with these terms. */
  tables(terms: readonly number[]): PathTable[];
}

export interface ModelPaths extends Simulated {
  /** Standard normals that no other model shares. */
  readonly shocksPerYear: number;
  /** For each driver, `gains` has a standard normal for each of its years or months. */
  simulate(rates: RatePath, gains: readonly Float64Array[], shocks: Float64Array): void;
}

export interface Martingale {
  readonly asset: string;
  /** Its deflated value over its price today, whose mean must be 1. */
  valueAt(year: number, rates: RatePath): number;
}

/** The rows that each path adds to a scenario table. Each starts with its labels. */
export interface PathTable {
  readonly name: string;
  readonly labels: readonly ('rating' | 'year')[];
  readonly headings: readonly number[];
  readonly rows: readonly (() => (string | number)[])[];
}

/** Of the real and the risky bond whose price is tested each year. */
export const TESTED_TERM = 10;

export function yearsTo(horizon: number): number[] {
  return Array.from({ length: horizon + 1 }, (_, year) => year);
}
