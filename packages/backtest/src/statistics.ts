import type { HypothesisTest } from '@tailgrid/contracts';
import { centred, exp, log, mean, normalCdf, normalDensity, weightedSum, wholePower } from '@tailgrid/numerics';

type Sample = readonly number[];

/** The chance that a chi-squared variable is above x (Abramowitz and Stegun 26.4.4 and 26.4.5). */
export function chiSquaredTail(x: number, degreesOfFreedom: number): number {
  const isOdd = degreesOfFreedom % 2 === 1;
  const root = Math.sqrt(x);
  let tail = isOdd ? 2 * normalCdf(-root) : 0;
  let term = isOdd ? 2 * root * normalDensity(root) : exp(-x / 2);
  for (let k = isOdd ? 3 : 2; k <= degreesOfFreedom; k += 2) {
    tail += term;
    term *= x / k;
  }
  return Math.min(tail, 1);
}

function chiSquaredTest(statistic: number, degreesOfFreedom: number): HypothesisTest {
  return { statistic, pValue: chiSquaredTail(statistic, degreesOfFreedom) };
}

export interface Shape {
  readonly mean: number;
  /** With n - 1 as the divisor; the moments below have n. */
  readonly sd: number;
  readonly skewness: number;
  readonly excessKurtosis: number;
}

export function shapeOf(sample: Sample): Shape {
  const deviations = centred(sample);
  const [m2, m3, m4] = [2, 3, 4].map((power) => mean(deviations.map((value) => wholePower(value, power))));
  return {
    mean: mean(sample),
    sd: Math.sqrt((m2 * sample.length) / (sample.length - 1)),
    skewness: m3 / (m2 * Math.sqrt(m2)),
    excessKurtosis: m4 / (m2 * m2) - 3,
  };
}

/** 0 if either sample is constant. */
export function correlationOf(one: Sample, other: Sample): number {
  const [x, y] = [centred(one), centred(other)];
  const scale = Math.sqrt(weightedSum(x, x) * weightedSum(y, y));
  return scale === 0 ? 0 : weightedSum(x, y) / scale;
}

/** Between a sample and the normal law that has its mean and sd. Sorts the sample in place. */
export function kolmogorovSmirnovDistance(sample: Float64Array): number {
  const { length } = sample.sort();
  const centre = mean(sample);
  const deviations = sample.map((value) => value - centre);
  const sd = Math.sqrt(weightedSum(deviations, deviations) / (length - 1));
  let distance = 0;
  for (let i = 0; i < length; i++) {
    const below = normalCdf(deviations[i] / sd);
    distance = Math.max(distance, below - i / length, (i + 1) / length - below);
  }
  return distance;
}

export function jarqueBera({ skewness, excessKurtosis }: Shape, count: number): HypothesisTest {
  return chiSquaredTest(count * ((skewness * skewness) / 6 + (excessKurtosis * excessKurtosis) / 24), 2);
}

export function ljungBox(sample: Sample, lags: number): HypothesisTest {
  const deviations = centred(sample);
  const [n, squares] = [sample.length, weightedSum(deviations, deviations)];
  let total = 0;
  for (let lag = 1; lag <= lags; lag++) {
    const autocorrelation = weightedSum(deviations.slice(lag), deviations) / squares;
    total += (autocorrelation * autocorrelation) / (n - lag);
  }
  return chiSquaredTest(n * (n + 2) * total, lags);
}

/** n times the R² of a regression of the squared residuals on one regressor (Koenker 1981). */
export function breuschPagan(residuals: Sample, regressor: Sample): HypothesisTest {
  const correlation = correlationOf(squared(residuals), regressor);
  return chiSquaredTest(residuals.length * correlation * correlation, 1);
}

/** Engle's test (1982), with one lag. */
export function arch(residuals: Sample): HypothesisTest {
  return breuschPagan(residuals.slice(1), squared(residuals.slice(0, -1)));
}

const squared = (sample: Sample): number[] => sample.map((value) => value * value);

/** Whether independent trials are exceeded with this probability (Kupiec 1995). Too few exceedances fail too. */
export function kupiec(exceedances: number, trials: number, probability: number): HypothesisTest {
  const term = (count: number, chance: number): number => (count === 0 ? 0 : count * log(count / (trials * chance)));
  const ratio = 2 * (term(exceedances, probability) + term(trials - exceedances, 1 - probability));
  return chiSquaredTest(Math.max(ratio, 0), 1);
}
