import { clamp, expm1, log, normalQuantile } from '@tailgrid/numerics';
import type { CorrelationCurve } from './classes.ts';
import { CAPITAL_RATIO } from './regimes.ts';
import { tabulatedNormalCdf } from './tabulated-normal.ts';
import { BARE_CORPORATE, type Terms } from './terms.ts';

/** How many standard deviations the economy falls once in a thousand years. */
export const STRESS: number = normalQuantile(0.999);

/** The maturity coefficient is b = (intercept - slope x ln PD)². */
export const MATURITY_COEFFICIENT = { intercept: 0.11852, slope: 0.05478 } as const;

/** Below this PD the maturity adjustment nears its pole, at 2.93e-6, and the weight falls as PD rises. */
export const LEAST_SOUND_PD = 1e-5;

/** The parts of the formula that depend on PD alone. They hold nearly all of its cost. */
export interface PdPart {
  /** After its floor. */
  readonly pd: number;
  /** G(PD). */
  readonly quantile: number;
  readonly correlation: number;
  /** The default rate in the stress, less PD. */
  readonly excessDefaults: number;
  /** The regulation's b; 0 where there is no maturity adjustment. */
  readonly maturityCoefficient: number;
  /** What each year beyond the first adds to the maturity factor: b / (1 - 1.5 b). */
  readonly maturitySlope: number;
}

export function correlationAt({ atLowPd, atHighPd, decay, wholeDecay }: CorrelationCurve, pd: number): number {
  return atLowPd === atHighPd ? atLowPd : atLowPd + ((atHighPd - atLowPd) * expm1(-decay * pd)) / wholeDecay;
}

/** The derivative of the correlation in PD, where it has this value. */
export function correlationSlope(
  { atLowPd, atHighPd, decay, wholeDecay }: CorrelationCurve,
  correlation: number,
): number {
  return -decay * (correlation - atLowPd + (atHighPd - atLowPd) / wholeDecay);
}

/** For a performing exposure: 0 <= `rawPd` < 1. */
export function pdPartOf(terms: Terms, rawPd: number): PdPart {
  const pd = Math.max(rawPd, terms.pdFloor);
  const correlation = correlationAt(terms.correlation, pd);
  if (pd === 0)
    return { pd, quantile: -Infinity, correlation, excessDefaults: 0, maturityCoefficient: 0, maturitySlope: 0 };
  const quantile = normalQuantile(pd);
  const stressed = tabulatedNormalCdf((quantile + Math.sqrt(correlation) * STRESS) / Math.sqrt(1 - correlation));
  const root = terms.adjustsForMaturity ? MATURITY_COEFFICIENT.intercept - MATURITY_COEFFICIENT.slope * log(pd) : 0;
  const b = root * root;
  // On the pole itself, take the side where the weight is floored at 0.
  const maturitySlope = b / (1 - 1.5 * b || -Number.EPSILON);
  return { pd, quantile, correlation, excessDefaults: stressed - pd, maturityCoefficient: b, maturitySlope };
}

/** The regulation's (1 + (M - 2.5) b) / (1 - 1.5 b), written so that it is exactly 1 at one year. */
export function maturityFactor(terms: Terms, { maturitySlope }: PdPart, rawMaturity: number): number {
  return 1 + (clamp(rawMaturity, terms.leastMaturity, terms.mostMaturity) - 1) * maturitySlope;
}

/** K: the capital for each unit of exposure, before any scaling. */
export function capitalRequirement(terms: Terms, part: PdPart, rawLgd: number, rawMaturity: number): number {
  return Math.max(0, Math.max(rawLgd, terms.lgdFloor) * part.excessDefaults * maturityFactor(terms, part, rawMaturity));
}

/** The risk weight for each unit of K. */
export function weightPerCapital(scaling: number): number {
  return scaling / CAPITAL_RATIO;
}

/** The weight of a performing exposure, as a fraction. Floors and caps are applied here; maturity is in years. */
export function riskWeight(terms: Terms, pd: number, lgd: number, maturity: number): number {
  return weightPerCapital(terms.scaling) * capitalRequirement(terms, pdPartOf(terms, pd), lgd, maturity);
}

export function corporateRw(pd: number, lgd: number, maturity: number): number {
  return riskWeight(BARE_CORPORATE, pd, lgd, maturity);
}
