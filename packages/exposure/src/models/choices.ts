import { type Margin, regularCalls } from '../book/margin.ts';
import type { Asset } from '../book/today.ts';
import {
  certainRates,
  constantCorrelator,
  lognormal,
  pseudoRandomShocks,
  volatilityOf,
} from '../scenarios/gaussian.ts';
import { HullWhiteRates } from '../scenarios/hull-white.ts';
import type { Correlator, Driver, Dynamics, RateModel, Run, ShockSource, Stage } from '../scenarios/model.ts';
import type { ExposureRequest } from '../settings.ts';

export function shockSourceOf(stage: Stage, drivers: readonly Driver[]): ShockSource {
  return pseudoRandomShocks(stage, drivers);
}

/** If paths are not independent, equal runs of them must be: errors are then taken from their means. 0 otherwise. */
export function pathsPerReplicate(_request: ExposureRequest): number {
  return 0;
}

export function correlatorOf(stage: Stage, drivers: readonly Driver[]): Correlator {
  return constantCorrelator(stage, drivers);
}

export function rateModelOf(currency: Asset, stage: Stage): RateModel {
  const { hullWhite } = currency;
  return hullWhite ? new HullWhiteRates(currency, hullWhite.meanReversion, stage) : certainRates(currency, stage);
}

export function dynamicsOf(asset: Asset, stage: Stage): Dynamics {
  return lognormal(volatilityOf(asset, stage), stage);
}

/** The times of margin calls, in order, as far as they decide the balance at each of `moments`. */
export function callTimesOf(margin: Margin, moments: readonly number[], _run: Run): number[] {
  return regularCalls(margin, moments);
}
