import type { Curve } from '@tailgrid/contracts';
import type { RatePath } from '../rates/model.ts';
import type { RateSettings } from '../rates/settings.ts';

/** What the asset models know of the run around them. */
export interface AssetContext {
  readonly curve: Curve;
  readonly horizon: number;
  /** How many independent Brownian motions the nominal rates have: `rate1`, and perhaps `rate2`. */
  readonly rateDrivers: number;
}

export interface FittedContext extends AssetContext {
  /** With every parameter. */
  readonly rates: RateSettings;
}

/** Simulates everything beside nominal rates, given their path. Its values are those of the path simulated last. */
export interface AssetSimulator {
  /** By year from 0. `equity` and `property` are total return indices, which a fund can hold. */
  readonly series: ReadonlyMap<string, Float64Array>;
  readonly martingales: readonly Martingale[];
  /** Deflated payoffs, whose means are reported. */
  readonly claims: readonly ((rates: RatePath) => number)[];
  /** `fillNormals` gives this path's normals of a stream from 1 up, with their signs turned in the second path of a pair. */
  simulate(rates: RatePath, fillNormals: (stream: number, out: Float64Array) => void): void;
}

export interface Martingale {
  readonly asset: string;
  /** Its deflated value over its price today, whose mean must be 1. */
  valueAt(year: number, rates: RatePath): number;
}
