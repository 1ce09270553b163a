import { SCRAMBLINGS, SobolPaths } from '@tailgrid/market/sobol-paths';
import { type Margin, regularCalls } from '../book/margin.ts';
import { type Asset, priceDriverOf } from '../book/today.ts';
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
import { timeline } from '../time.ts';
import { withMovingCorrelations } from './correlations.ts';
import { CurveModelRates } from './curve-rates.ts';
import { curveIndexOf, shockPathsOf } from './drivers.ts';
import { timeOfDay } from './scheduled-days.ts';
import { streamFor } from './streams.ts';

export function shockSourceOf(stage: Stage, drivers: readonly Driver[]): ShockSource {
  const perScrambling = pathsPerReplicate(stage.request);
  if (perScrambling === 0 || stage.times.length === 1) return pseudoRandomShocks(stage, drivers);
  const paths = new SobolPaths(drivers.length, stage.times.slice(1), perScrambling, streamFor(stage, 'sobol'));
  return (path, shocks) => paths.fill(path, shocks);
}

/** If paths are not independent, equal runs of them must be: errors are then taken from their means. 0 otherwise. */
export function pathsPerReplicate({ models, paths }: ExposureRequest): number {
  return models.sampling === 'sobol' ? paths / SCRAMBLINGS : 0;
}

export function correlatorOf(stage: Stage, drivers: readonly Driver[]): Correlator {
  return withMovingCorrelations(constantCorrelator(stage, drivers), stage, drivers);
}

export function rateModelOf(currency: Asset, stage: Stage): RateModel {
  const curve = stage.pass.riskNeutral ? -1 : curveIndexOf(stage.request, currency.name);
  if (curve >= 0) return new CurveModelRates(currency, curve, stage);
  const { hullWhite } = currency;
  return hullWhite ? new HullWhiteRates(currency, hullWhite.meanReversion, stage) : certainRates(currency, stage);
}

export function dynamicsOf(asset: Asset, stage: Stage): Dynamics {
  const gaussian = lognormal(volatilityOf(asset, stage), stage);
  const shockPaths = shockPathsOf(priceDriverOf(asset), stage);
  if (!shockPaths) return gaussian;
  return {
    evolve(path, shocks, logMartingale) {
      shockPaths.replace(path, shocks);
      gaussian.evolve(path, shocks, logMartingale);
    },
  };
}

/** The times of margin calls, in order, as far as they decide the balance at each of `moments`. */
export function callTimesOf(margin: Margin, moments: readonly number[], { pass }: Run): number[] {
  const regular = regularCalls(margin, moments);
  const schedule = pass.models?.marginSchedules.find(({ nettingSet }) => nettingSet === margin.nettingSet);
  if (!schedule) return regular;
  const scheduled = [0, ...schedule.callDays].map(timeOfDay).filter((time) => time <= moments[moments.length - 1]);
  return timeline([...scheduled, ...regular.filter((time) => time >= timeOfDay(schedule.days))]);
}
