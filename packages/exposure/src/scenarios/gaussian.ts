import { fillNormalsInBulk } from '@tailgrid/kernel';
import { correlationRoot } from '@tailgrid/numerics';
import type { Asset } from '../book/today.ts';
import { constantForm } from './form.ts';
import {
  type Correlator,
  type Driver,
  type Dynamics,
  PURPOSE,
  type RateModel,
  type Run,
  type ShockSource,
  type Stage,
} from './model.ts';

/** Under the risk-neutral measure an option must be worth, on average, what it is priced at. */
export const volatilityOf = (asset: Asset, { pass }: Run): number =>
  pass.riskNeutral ? asset.impliedVol : asset.simulationVol;

export function pseudoRandomShocks({ request: { seed } }: Run, drivers: readonly Driver[]): ShockSource {
  const streams = drivers.map((_, owner) => ({ seed, purpose: PURPOSE.shocks, owner }));
  return (path, shocks) => {
    for (let i = 0; i < shocks.length; i++) fillNormalsInBulk(streams[i], path, shocks[i]);
  };
}

export function constantCorrelator({ today }: Run, drivers: readonly Driver[]): Correlator {
  const between = (a: Driver, b: Driver): number => (a.layer === b.layer ? today.correlation(a.name, b.name) : 0);
  const root = correlationRoot(drivers.map((a) => drivers.map((b) => between(a, b))));
  return (_path, shocks) => {
    // From the last, since each needs those before it as they were drawn.
    for (let i = shocks.length - 1; i > 0; i--) {
      const [row, weights] = [shocks[i], root[i]];
      if (weights[i] !== 1) for (let step = 0; step < row.length; step++) row[step] *= weights[i];
      for (let j = 0; j < i; j++) {
        const [other, weight] = [shocks[j], weights[j]];
        if (weight !== 0) for (let step = 0; step < row.length; step++) row[step] += weight * other[step];
      }
    }
  };
}

export function lognormal(volatility: number, { times }: Stage): Dynamics {
  const deviations = Float64Array.from(times.slice(1), (time, step) => volatility * Math.sqrt(time - times[step]));
  return {
    volatility,
    evolve(_path, shocks, logMartingale) {
      logMartingale[0] = 0;
      for (let step = 0; step < deviations.length; step++)
        logMartingale[step + 1] = logMartingale[step] + deviations[step] * (shocks[step] - deviations[step] / 2);
    },
  };
}

/** Rates that follow today's forwards. */
export function certainRates({ logDiscount }: Asset, { times }: Stage): RateModel {
  return {
    drivers: [],
    evolve() {},
    logBond: (point, maturity) => constantForm(logDiscount(maturity) - logDiscount(times[point])),
    logDeflator: (point) => constantForm(logDiscount(times[point])),
  };
}
