import { exp, normalCdf, normalDensity, normalQuantile } from '@tailgrid/numerics';
import { gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';

/** A name defaults when √R Z + √(1 - R) ε < G(PD). Low values of the factor Z are the bad ones. */
export interface Risk {
  /** To the horizon, from 0 up to, but not including, 1. */
  readonly pd: number;
  /** R, from 0 to `MOST_CORRELATION`. */
  readonly correlation: number;
}

/** One name, or `count` names that are alike. */
export interface Obligor extends Risk {
  readonly count: number;
  /** Of each name. */
  readonly ead: number;
  readonly lgd: number;
  /** The index of its factor. */
  readonly sector: number;
}

export const MOST_CORRELATION = 0.99;

/** Given Z, a name defaults when its own standard normal is below `level` - `slope` x Z. */
export interface Threshold {
  readonly level: number;
  readonly slope: number;
}

/** Stands in for the quantile of a PD of 0: no draw comes near it. */
const NEVER = -1000;

const quantileOf = (pd: number): number => (pd > 0 ? normalQuantile(pd) : NEVER);

export function thresholdOf({ pd, correlation }: Risk): Threshold {
  return { level: quantileOf(pd) / Math.sqrt(1 - correlation), slope: Math.sqrt(correlation / (1 - correlation)) };
}

export function conditionalPd(risk: Risk, factor: number): number {
  const { level, slope } = thresholdOf(risk);
  return normalCdf(level - slope * factor);
}

/** The value that the factor stays above with this confidence. */
export function factorAt(confidence: number): number {
  return -normalQuantile(confidence);
}

/** The chance that an infinite pool's default rate is at most `rate` (Vasicek 2002). All three lie strictly inside (0, 1). */
export function defaultRateCdf({ pd, correlation }: Risk, rate: number): number {
  return normalCdf((Math.sqrt(1 - correlation) * normalQuantile(rate) - normalQuantile(pd)) / Math.sqrt(correlation));
}

/**
 * The covariance of two events, that standard normals with a correlation of 0 or more fall below h and k. It is the
 * integral of their joint density over the correlation r (Plackett 1954), here in t = √(1 - r), where it is smooth.
 */
function covarianceBelow(h: number, k: number, correlation: number): number {
  const density = (t: number): number => {
    const r = 1 - t * t;
    return exp((2 * r * h * k - h * h - k * k) / (2 * (1 - r * r))) / (Math.PI * Math.sqrt(1 + r));
  };
  return integrate(gaussLegendre(correlation < 0.7 ? 16 : 48, Math.sqrt(1 - correlation), 1), density);
}

/** The chance that both default, where their assets have a correlation from 0 to `MOST_CORRELATION`. */
export function jointPd(firstPd: number, secondPd: number, assetCorrelation: number): number {
  return firstPd * secondPd + covarianceBelow(quantileOf(firstPd), quantileOf(secondPd), assetCorrelation);
}

/** Between the defaults of two names of one pool. */
export function defaultCorrelation({ pd, correlation }: Risk): number {
  return covarianceBelow(quantileOf(pd), quantileOf(pd), correlation) / (pd * (1 - pd));
}

/** The loss of an infinitely granular portfolio when every sector's factor has this value. */
export function conditionalLoss(obligors: readonly Obligor[], factor: number): number {
  return obligors.reduce((total, name) => total + name.count * name.ead * name.lgd * conditionalPd(name, factor), 0);
}

/** The asymptotic single risk factor model (Gordy 2003): one factor for all sectors, and infinitely many names. */
export interface Asrf {
  readonly expectedLoss: number;
  readonly var: number;
  readonly es: number;
}

export function asrfOf(obligors: readonly Obligor[], confidence: number): Asrf {
  const factor = factorAt(confidence);
  let [expectedLoss, excess] = [0, 0];
  for (const { count, ead, lgd, pd, correlation } of obligors) {
    expectedLoss += count * ead * lgd * pd;
    excess += count * ead * lgd * covarianceBelow(quantileOf(pd), factor, Math.sqrt(correlation));
  }
  return { expectedLoss, var: conditionalLoss(obligors, factor), es: expectedLoss + excess / (1 - confidence) };
}

/** Of a beta-distributed LGD. `dispersion` is its share of the largest variance that the mean allows. */
export function lgdVarianceOf(lgd: number, dispersion: number): number {
  return Math.max(0, dispersion * lgd * (1 - lgd));
}

/**
 * What finitely many names add to the one-factor VaR, to first order (Martin and Wilde 2002).
 * Undefined where the loss does not depend on the factor.
 */
export function granularityAdjustment(
  obligors: readonly Obligor[],
  confidence: number,
  lgdDispersion = 0,
): number | undefined {
  const factor = factorAt(confidence);
  let [lossSlope, lossCurvature, variance, varianceSlope] = [0, 0, 0, 0];
  for (const obligor of obligors) {
    const { count, ead, lgd } = obligor;
    const { level, slope } = thresholdOf(obligor);
    const threshold = level - slope * factor;
    const pd = normalCdf(threshold);
    const pdSlope = -slope * normalDensity(threshold);
    const lgdVariance = lgdVarianceOf(lgd, lgdDispersion);
    lossSlope += count * ead * lgd * pdSlope;
    lossCurvature += count * ead * lgd * pdSlope * slope * threshold;
    variance += count * ead * ead * pd * (lgd * lgd * (1 - pd) + lgdVariance);
    varianceSlope += count * ead * ead * pdSlope * (lgd * lgd * (1 - 2 * pd) + lgdVariance);
  }
  const adjustment = (factor * variance - varianceSlope + (variance * lossCurvature) / lossSlope) / (2 * lossSlope);
  return Number.isFinite(adjustment) ? adjustment : undefined;
}

/** The sum of the squared shares of exposure: 1 / n for n equal names. */
export function herfindahlIndex(obligors: readonly Obligor[]): number | undefined {
  const total = obligors.reduce((sum, { count, ead }) => sum + count * ead, 0);
  return total > 0
    ? obligors.reduce((sum, { count, ead }) => sum + count * (ead / total) * (ead / total), 0)
    : undefined;
}
