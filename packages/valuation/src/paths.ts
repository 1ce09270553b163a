import {
  FundProjector,
  type Opening,
  openingOf,
  outlookToday,
  presentValuesOf,
  shocksPerProjection,
  valuationMeasures,
  valuationToday,
} from '@tailgrid/alm';
import { codecOf, type PathValues, type ValuationBatch, type ValuationMoments } from '@tailgrid/contracts';
import type { Task, Workspace } from '@tailgrid/engine';
import { Draws, riskNeutralMarketSchema } from '@tailgrid/market';
import { pooled, standardError, studentCriticalValue } from '@tailgrid/numerics';
import { fundOf, type ValuationRequest } from './request.ts';
import { sourceOf } from './scenarios/index.ts';

/** The paths whose own present values are kept. */
const SAMPLE_SIZE = 10_000;
const CONFIDENCE = 0.95;
const MEASURE = presentValuesOf((measure) => measure);

export const noPaths = (): PathValues => ({ bestEstimate: [], tax: [], ownFunds: [] });

/** Where the scenarios come from elsewhere, the fund's generator makes only the path without volatility. */
export function openingFor({ request }: Pick<Workspace<ValuationRequest>, 'request'>): Opening {
  const { riskNeutral = riskNeutralMarketSchema.parse({}) } = sourceOf(request);
  const opening = openingOf({ ...fundOf(request), riskNeutral, riskFactors: [], correlation: [] });
  const hasInflation = request.scenarios.generated?.economy.assets.realRates !== undefined;
  return { ...opening, scenarioShape: { ...opening.scenarioShape, hasInflation } };
}

export const pathsTask: Task<ValuationRequest, ValuationBatch, ValuationMoments, ValuationMoments> = {
  name: 'paths',
  batch: codecOf('ValuationBatch'),
  partial: codecOf('ValuationMoments'),
  total: codecOf('ValuationMoments'),
  evaluate,
  fold(total, partial) {
    const [sample, more] = [total.sample, partial.sample] as PathValues[];
    for (const name of Object.keys(sample) as (keyof PathValues)[]) sample[name].push(...more[name]);
    return { ...pooled(total, partial), sample, cappedPaths: total.cappedPaths + partial.cappedPaths };
  },
  estimate(total) {
    const [value, error] = [total.means[MEASURE.bestEstimate], standardError(total, MEASURE.bestEstimate)];
    if (error === undefined) return undefined;
    const margin = error * studentCriticalValue(CONFIDENCE, total.count - 1);
    return {
      name: 'bestEstimate',
      value,
      interval: { low: value - margin, high: value + margin, confidence: CONFIDENCE },
    };
  },
};

function projectorOf(workspace: Workspace<ValuationRequest>): FundProjector {
  return new FundProjector(workspace.once(openingFor), valuationToday, workspace.backend);
}

function evaluate({ paths, fit }: ValuationBatch, workspace: Workspace<ValuationRequest>): ValuationMoments {
  const [opening, fund] = [workspace.once(openingFor), workspace.once(projectorOf)];
  const measures = valuationMeasures(opening);
  const sample = noPaths();
  if (!paths) {
    const draws = new Draws(measures, false);
    fund.useSecondaries(new Float64Array(shocksPerProjection(opening)), 1);
    draws.add(0, fund.project({ ...outlookToday(opening), volatilityScale: 0 }));
    return { ...draws.moments, sample, cappedPaths: 0 };
  }

  const source = sourceOf(workspace.request);
  const draws = new Draws(measures, source.antithetic);
  let path = paths.first;
  for (const values of source.project(fund, opening, paths, fit)) {
    draws.add(path, values);
    for (let cell = 0; cell < values.length; cell += measures, path++) {
      if (path >= SAMPLE_SIZE) continue;
      for (const name of Object.keys(sample) as (keyof PathValues)[]) sample[name].push(values[cell + MEASURE[name]]);
    }
  }
  return { ...draws.moments, sample, cappedPaths: source.cappedPaths?.() ?? 0 };
}
