import type { CurveModel } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { log, mean, type Rows } from '@tailgrid/numerics';
import { componentsOfCovariance, covarianceOf } from './components.ts';
import type { CurveHistory, CurveSettings } from './history.ts';
import { autoregressionOf, fromRegression, type OrnsteinUhlenbeck, randomWalkOf } from './ornstein-uhlenbeck.ts';

/** A component with less variance than this, or than this share of the first's, is rounding error. */
const NEGLIGIBLE = { variance: 1e-20, share: 1e-12 };

export function logRatesOf(rates: readonly number[], shift: number): number[] {
  return rates.map((rate) => log(rate + shift));
}

function projected(logRates: Rows, means: readonly number[], axis: readonly number[]): number[] {
  return logRates[0].map((_, date) => axis.reduce((x, entry, i) => x + entry * (logRates[i][date] - means[i]), 0));
}

/** The value of each factor on each date of a history, which must have the model's tenors. */
export function factorPaths(model: CurveModel, { series }: CurveHistory): number[][] {
  const logRates = series
    .filter(({ tenor }) => model.tenors.includes(tenor))
    .map(({ rates }) => logRatesOf(rates, model.shift));
  return model.factors.map(({ axis }) => projected(logRates, model.meanLogRates, axis));
}

/** The factors of one curve, given at the model's tenors. */
export function factorsAt({ factors, meanLogRates, shift }: CurveModel, rates: readonly number[]): number[] {
  const logRates = logRatesOf(rates, shift).map((logRate) => [logRate]);
  return factors.map(({ axis }) => projected(logRates, meanLogRates, axis)[0]);
}

/** Principal components of ln(rate + shift), each following its own Ornstein-Uhlenbeck process. */
export function calibrateCurveModel({ series }: CurveHistory, settings: CurveSettings): CurveModel {
  const { shift, stepsPerYear } = settings;
  const logRates = series.map(({ rates }) => logRatesOf(rates, shift));
  const meanLogRates = logRates.map(mean);
  const changes = (values: number[]): number[] => values.slice(1).map((value, i) => value - values[i]);
  const { eigenvalues, axes } = componentsOfCovariance(
    covarianceOf(settings.pcaOn === 'levels' ? logRates : logRates.map(changes)),
  );
  refuseIdleFactors(eigenvalues, settings.factors);
  const factors = axes
    .slice(0, settings.factors)
    .map((axis, k) => ({ axis, ...processOf(projected(logRates, meanLogRates, axis), k, settings) }));
  return { shift, stepsPerYear, tenors: series.map(({ tenor }) => tenor), meanLogRates, eigenvalues, factors };
}

function refuseIdleFactors(eigenvalues: readonly number[], factors: number): void {
  const floor = Math.max(NEGLIGIBLE.variance, NEGLIGIBLE.share * eigenvalues[0]);
  const moving = eigenvalues.filter((value) => value > floor).length;
  if (moving === 0) throw new ComputationFailed('the rates of the history never move, so no model can be calibrated');
  if (moving < factors)
    throw new ComputationFailed(`the history moves in too few ways for ${factors} factors; set factors to ${moving}`);
}

function processOf(path: number[], factor: number, settings: CurveSettings): OrnsteinUhlenbeck {
  const regression = autoregressionOf(path);
  const { slope } = regression;
  if (slope > 0 && slope < 1) return fromRegression(regression, settings.stepsPerYear);
  if (slope >= 1 && settings.withoutMeanReversion === 'randomWalk') return randomWalkOf(path, settings.stepsPerYear);
  const advice =
    slope >= 1 ? 'Use a longer history, or set withoutMeanReversion to randomWalk' : 'It is noise: use fewer factors';
  throw new ComputationFailed(
    `factor ${factor + 1} shows no mean reversion: its slope on its last value is ${slope.toFixed(6)}, and must be between 0 and 1. ${advice}`,
  );
}

export function randomWalkWarnings({ factors }: CurveModel): string[] {
  return factors.flatMap(({ meanReversion }, k) =>
    meanReversion === 0 ? [`Factor ${k + 1} shows no mean reversion, and is taken to be a random walk.`] : [],
  );
}
