import type { AssetFit } from '@tailgrid/contracts';
import { correlationRoot, type Rows, sum, weightedSum } from '@tailgrid/numerics';
import type { Driver } from '../asset-model.ts';
import type { RatePath } from '../rates/model.ts';
import { STEP, STEPS_PER_YEAR } from '../square-root-process.ts';
import { simulatedCorrelation } from './correlation.ts';

/** Gives this path's normals of a stream from 1 up, with their signs turned in the second path of a pair. */
export type FillNormals = (stream: number, out: Float64Array) => void;

/** It draws its years from `stream`, and its months from the next. */
export interface StreamedDriver extends Driver {
  readonly stream: number;
}

/** A singular matrix is taken too. Rows are scaled to a length of exactly 1, on which every martingale depends. */
function rootFor(drivers: readonly string[], fit: AssetFit): number[][] {
  const root = correlationRoot(simulatedCorrelation(drivers, fit));
  return root.map((row) => row.map((loading) => loading / Math.sqrt(weightedSum(row, row))));
}

/** Replaces independent series by correlated ones, in place. */
function correlate(root: Rows, series: readonly Float64Array[]): void {
  for (let i = series.length - 1; i > 0; i--) {
    const own = series[i];
    for (let at = 0; at < own.length; at++) own[at] *= root[i][i];
    for (let j = 0; j < i; j++) {
      const [other, loading] = [series[j], root[i][j]];
      if (loading !== 0) for (let at = 0; at < own.length; at++) own[at] += loading * other[at];
    }
  }
}

/** Moves each year's months alike, so that they add up to the year's gain: a Brownian bridge. */
function bridge(months: Float64Array, years: Float64Array): void {
  for (let year = 0; year < years.length; year++) {
    const own = months.subarray(year * STEPS_PER_YEAR, (year + 1) * STEPS_PER_YEAR);
    const move = years[year] * Math.sqrt(STEP) - sum(own) * STEP;
    for (let month = 0; month < STEPS_PER_YEAR; month++) own[month] += move;
  }
}

/** The gains of the asset models' Brownian motions on one path, as standard normals, given those of the nominal rates. */
export class DriverGains {
  readonly #drivers: readonly StreamedDriver[];
  readonly #monthlyDrivers: readonly StreamedDriver[];
  /** Those of the nominal rates come first. */
  readonly #years: Float64Array[];
  readonly #months: Float64Array[];
  readonly #yearlyRoot: Rows;
  readonly #monthlyRoot: Rows;

  /** `drivers` are the last of the fit's, in their order. */
  constructor(drivers: readonly StreamedDriver[], fit: AssetFit, horizon: number) {
    this.#drivers = drivers;
    this.#monthlyDrivers = drivers.filter(({ monthly }) => monthly);
    this.#years = fit.drivers.map(() => new Float64Array(horizon));
    this.#months = this.#monthlyDrivers.map(() => new Float64Array(horizon * STEPS_PER_YEAR));
    this.#yearlyRoot = rootFor(fit.drivers, fit);
    this.#monthlyRoot = rootFor(
      this.#monthlyDrivers.map(({ name }) => name),
      fit,
    );
  }

  /** By year or by month. `draw` writes over it. */
  of(driver: StreamedDriver): Float64Array {
    return driver.monthly ? this.#months[this.#monthlyDrivers.indexOf(driver)] : this.#yearsOf(driver);
  }

  draw(rates: RatePath, fillNormals: FillNormals): void {
    for (const [i, years] of this.#years.slice(0, this.#years.length - this.#drivers.length).entries()) {
      for (let year = 0; year < years.length; year++) years[year] = rates.driversIn(year + 1)[i];
    }
    for (const driver of this.#drivers) fillNormals(driver.stream, this.#yearsOf(driver));
    correlate(this.#yearlyRoot, this.#years);
    for (const driver of this.#monthlyDrivers) fillNormals(driver.stream + 1, this.of(driver));
    correlate(this.#monthlyRoot, this.#months);
    for (const driver of this.#monthlyDrivers) bridge(this.of(driver), this.#yearsOf(driver));
  }

  #yearsOf(driver: StreamedDriver): Float64Array {
    return this.#years[this.#years.length - this.#drivers.length + this.#drivers.indexOf(driver)];
  }
}
