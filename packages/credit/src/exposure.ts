import { clamp } from '@tailgrid/numerics';
import { capitalRequirement, maturityFactor, pdPartOf, weightPerCapital } from './formula.ts';
import { CAPITAL_RATIO, REGIMES, type RegimeName } from './regimes.ts';
import { type Segment, type Terms, termsOf } from './terms.ts';

/** Rates are fractions: 0.45 is 45%. */
export interface Exposure extends Segment {
  /** Over one year. Exactly 1 for an exposure in default. */
  readonly pd: number;
  /** May be absent under the foundation approach. */
  readonly lgd?: number;
  /** 1 if absent. */
  readonly ead?: number;
  /** In years; 2.5 if absent. */
  readonly maturity?: number;
  /** The best estimate of the expected loss of an exposure in default, as a share of its EAD. */
  readonly elbe?: number;
}

/** The four numbers that drive RWA, before floors and caps. */
export interface Drivers {
  readonly ead: number;
  readonly pd: number;
  readonly lgd: number;
  readonly maturity: number;
}

/** An exposure's weight and how it came about. What plays no part, as maturity in retail, is absent. */
export interface Weighted {
  /** The PD, LGD and maturity are those really used, after floors and caps. */
  readonly pd: number;
  readonly lgd: number;
  readonly maturity?: number;
  /** The floors and caps that held. */
  readonly bounds: readonly Bound[];
  readonly correlation?: number;
  /** The regulation's b. */
  readonly maturityCoefficient?: number;
  readonly maturityFactor?: number;
  /** The regulation's K. */
  readonly capitalRequirement: number;
  readonly riskWeight: number;
  readonly supportingFactor: number;
  readonly rwa: number;
  readonly expectedLoss: number;
  readonly capital: number;
}

export const BOUNDS = ['pdFloor', 'lgdFloor', 'maturityFloor', 'maturityCap'] as const;
type Bound = (typeof BOUNDS)[number];

const USUAL_MATURITY = 2.5;

export function isDefaulted({ pd }: { readonly pd: number }): boolean {
  return pd === 1;
}

/** With defaults in the place of what is absent. */
export function driversOf({ ead = 1, pd, lgd, maturity = USUAL_MATURITY }: Exposure, terms: Terms): Drivers {
  return { ead, pd, lgd: lgd ?? terms.foundationLgd, maturity };
}

/** For a sound exposure: an advanced one has an LGD, and in default an `elbe` too. */
export function weigh(exposure: Exposure, regime: RegimeName): Weighted {
  const terms = termsOf(exposure, regime);
  const drivers = driversOf(exposure, terms);
  return isDefaulted(exposure) ? weighDefaulted(exposure, drivers, regime) : weighPerforming(terms, drivers);
}

function weighPerforming(terms: Terms, raw: Drivers): Weighted {
  const part = pdPartOf(terms, raw.pd);
  const lgd = Math.max(raw.lgd, terms.lgdFloor);
  const requirement = capitalRequirement(terms, part, raw.lgd, raw.maturity);
  const riskWeight = weightPerCapital(terms.scaling) * requirement;
  const rwa = riskWeight * raw.ead * terms.supportingFactor;
  const adjusted = terms.adjustsForMaturity && part.pd > 0;
  return {
    pd: part.pd,
    lgd,
    maturity: adjusted ? clamp(raw.maturity, terms.leastMaturity, terms.mostMaturity) : undefined,
    bounds: boundsOf(terms, raw, adjusted),
    correlation: part.correlation,
    maturityCoefficient: adjusted ? part.maturityCoefficient : undefined,
    maturityFactor: adjusted ? maturityFactor(terms, part, raw.maturity) : undefined,
    capitalRequirement: requirement,
    riskWeight,
    supportingFactor: terms.supportingFactor,
    rwa,
    expectedLoss: part.pd * lgd * raw.ead,
    capital: CAPITAL_RATIO * rwa,
  };
}

function boundsOf(terms: Terms, raw: Drivers, adjustedForMaturity: boolean): Bound[] {
  const bounds: Bound[] = [];
  if (raw.pd < terms.pdFloor) bounds.push('pdFloor');
  if (raw.lgd < terms.lgdFloor) bounds.push('lgdFloor');
  if (adjustedForMaturity && raw.maturity < terms.leastMaturity) bounds.push('maturityFloor');
  if (adjustedForMaturity && raw.maturity > terms.mostMaturity) bounds.push('maturityCap');
  return bounds;
}

/** Under the foundation approach the whole LGD is expected, so no capital is left to hold. */
function weighDefaulted({ approach, elbe }: Exposure, { ead, lgd }: Drivers, regime: RegimeName): Weighted {
  const expected = approach === 'foundation' ? lgd : (elbe as number);
  const requirement = Math.max(0, lgd - expected);
  const riskWeight = weightPerCapital(REGIMES[regime].defaultedScaling) * requirement;
  return {
    pd: 1,
    lgd,
    bounds: [],
    capitalRequirement: requirement,
    riskWeight,
    supportingFactor: 1,
    rwa: riskWeight * ead,
    expectedLoss: expected * ead,
    capital: CAPITAL_RATIO * riskWeight * ead,
  };
}
