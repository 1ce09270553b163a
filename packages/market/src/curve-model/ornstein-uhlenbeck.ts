import type { CurveFactor } from '@tailgrid/contracts';
import { exp, expm1, log, mean, weightedSum } from '@tailgrid/numerics';
import { covarianceOf } from './components.ts';

export type OrnsteinUhlenbeck = Omit<CurveFactor, 'axis'>;

/** Of each value on the one before it. */
export interface Autoregression {
  readonly intercept: number;
  readonly slope: number;
  readonly residualVariance: number;
}

/** The share of a distance from the long-run mean that is left after some years. */
export function decayOf(meanReversion: number, years: number): number {
  return exp(-meanReversion * years);
}

/** The variance that builds up over some years, where sigma is 1. */
export function unitVarianceOf(meanReversion: number, years: number): number {
  return meanReversion === 0 ? years : -expm1(-2 * meanReversion * years) / (2 * meanReversion);
}

export function autoregressionOf(path: readonly number[]): Autoregression {
  const [before, after] = [path.slice(0, -1), path.slice(1)];
  const [[variance, covariance]] = covarianceOf([before, after]);
  const slope = covariance / variance;
  const intercept = mean(after) - slope * mean(before);
  const residuals = after.map((value, i) => value - intercept - slope * before[i]);
  return { intercept, slope, residualVariance: weightedSum(residuals, residuals) / (residuals.length - 2) };
}

/** The process whose exact step is this regression. The slope must be between 0 and 1. */
export function fromRegression(
  { intercept, slope, residualVariance }: Autoregression,
  stepsPerYear: number,
): OrnsteinUhlenbeck {
  const meanReversion = -log(slope) * stepsPerYear;
  return {
    meanReversion,
    longRunMean: intercept / (1 - slope),
    sigma: Math.sqrt(residualVariance / unitVarianceOf(meanReversion, 1 / stepsPerYear)),
  };
}

/** Without a drift: a past trend is not carried on. */
export function randomWalkOf(path: readonly number[], stepsPerYear: number): OrnsteinUhlenbeck {
  const moves = path.slice(1).map((value, i) => value - path[i]);
  return {
    meanReversion: 0,
    longRunMean: 0,
    sigma: Math.sqrt((stepsPerYear * weightedSum(moves, moves)) / moves.length),
  };
}

/** Each step of a path, less what the process expected of it. */
export function residualsOf(
  { meanReversion, longRunMean }: OrnsteinUhlenbeck,
  path: readonly number[],
  stepsPerYear: number,
): number[] {
  const decay = decayOf(meanReversion, 1 / stepsPerYear);
  return path.slice(1).map((value, i) => value - longRunMean - decay * (path[i] - longRunMean));
}
