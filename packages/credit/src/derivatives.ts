import { clamp, normalDensity } from '@tailgrid/numerics';
import {
  correlationSlope,
  MATURITY_COEFFICIENT,
  maturityFactor,
  type PdPart,
  pdPartOf,
  STRESS,
  weightPerCapital,
} from './formula.ts';
import type { Terms } from './terms.ts';

/** A risk weight with its exact partial derivatives. The second ones in LGD and in maturity are 0. */
export interface Derivatives {
  readonly riskWeight: number;
  readonly pd: number;
  readonly lgd: number;
  readonly maturity: number;
  readonly pd2: number;
  readonly pdLgd: number;
  readonly pdMaturity: number;
  readonly lgdMaturity: number;
}

/** The first and second derivatives of something in PD. */
interface InPd {
  readonly first: number;
  readonly second: number;
}

/** Counts as 0: the second derivative, which grows as 1 / PD², would soon overflow. */
const NEGLIGIBLE_PD = 1e-100;
const CONSTANT: InPd = { first: 0, second: 0 };
const NONE: Derivatives = {
  riskWeight: 0,
  pd: 0,
  lgd: 0,
  maturity: 0,
  pd2: 0,
  pdLgd: 0,
  pdMaturity: 0,
  lgdMaturity: 0,
};

/**
 * For a performing exposure. A driver beyond its floor or cap has derivative 0, and one exactly on it has the formula's.
 * At a PD of 0, where the slope is infinite, all are given as 0.
 */
export function derivativesOf(terms: Terms, rawPd: number, rawLgd: number, rawMaturity: number): Derivatives {
  const part = pdPartOf(terms, rawPd);
  const factor = maturityFactor(terms, part, rawMaturity);
  const { excessDefaults: excess, maturitySlope: slope } = part;
  if (part.pd < NEGLIGIBLE_PD || !(excess * factor > 0)) return NONE;

  const pdMoves = rawPd >= terms.pdFloor;
  const dExcess = pdMoves ? excessDefaultsInPd(terms, part) : CONSTANT;
  const dSlope = pdMoves && terms.adjustsForMaturity ? maturitySlopeInPd(part) : CONSTANT;
  const maturity = clamp(rawMaturity, terms.leastMaturity, terms.mostMaturity);
  const years = maturity - 1;
  const inPd = dExcess.first * factor + excess * years * dSlope.first;
  const inPd2 = dExcess.second * factor + years * (2 * dExcess.first * dSlope.first + excess * dSlope.second);

  const scale = weightPerCapital(terms.scaling);
  const withLgd = scale * Math.max(rawLgd, terms.lgdFloor);
  const perLgd = rawLgd >= terms.lgdFloor ? scale : 0;
  const perYear = maturity === rawMaturity ? 1 : 0;
  return {
    riskWeight: withLgd * excess * factor,
    pd: withLgd * inPd,
    lgd: perLgd * excess * factor,
    maturity: withLgd * perYear * excess * slope,
    pd2: withLgd * inPd2,
    pdLgd: perLgd * inPd,
    pdMaturity: withLgd * perYear * (dExcess.first * slope + excess * dSlope.first),
    lgdMaturity: perLgd * perYear * excess * slope,
  };
}

/** Of N(u v) - PD, where u = G(PD) + q √R and v = 1 / √(1 - R). A digit after a name counts its derivatives. */
function excessDefaultsInPd({ correlation: curve }: Terms, { quantile: x, correlation: r }: PdPart): InPd {
  const x1 = 1 / normalDensity(x);
  const r1 = correlationSlope(curve, r);
  const r2 = -curve.decay * r1;
  const root = Math.sqrt(r);

  const u = x + STRESS * root;
  const u1 = x1 + (STRESS * r1) / (2 * root);
  const u2 = x * x1 * x1 + (STRESS * (r2 - (r1 * r1) / (2 * r))) / (2 * root);
  const v = 1 / Math.sqrt(1 - r);
  const v1 = (r1 * v * v * v) / 2;
  const v2 = v * v * v * (r2 / 2 + 0.75 * r1 * r1 * v * v);

  const a = u * v;
  const a1 = u1 * v + u * v1;
  const a2 = u2 * v + 2 * u1 * v1 + u * v2;
  const density = normalDensity(a);
  return { first: density * a1 - 1, second: density * (a2 - a * a1 * a1) };
}

/** Of b / (1 - 1.5 b). */
function maturitySlopeInPd({ pd, maturityCoefficient: b, maturitySlope }: PdPart): InPd {
  const { slope } = MATURITY_COEFFICIENT;
  const root = Math.sqrt(b);
  const b1 = (-2 * slope * root) / pd;
  const b2 = (2 * slope * (root + slope)) / (pd * pd);
  const d = b / maturitySlope;
  return { first: b1 / (d * d), second: (b2 * d + 3 * b1 * b1) / (d * d * d) };
}
