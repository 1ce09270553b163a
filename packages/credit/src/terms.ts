import { clamp } from '@tailgrid/numerics';
import { ASSET_CLASSES, type AssetClass, type CorrelationCurve, SIZE_TERM } from './classes.ts';
import { type Collateral, REGIMES, type Regime, type RegimeName } from './regimes.ts';

export const APPROACH_NAMES = ['advanced', 'foundation'] as const;

/** What kind of exposure it is: everything but its size, PD, LGD and maturity. */
export interface Segment {
  readonly assetClass: AssetClass;
  /** Advanced if absent. */
  readonly approach?: (typeof APPROACH_NAMES)[number];
  /** In millions of euros. */
  readonly turnover?: number;
  readonly subordinated?: boolean;
  readonly shortTerm?: boolean;
  readonly collateral?: Collateral;
  /** After haircuts; 1 if absent where there is collateral. */
  readonly securedShare?: number;
  /** What a small or medium enterprise owes the bank in all, in euros. Giving it claims the supporting factor. */
  readonly smeTotalOwed?: number;
  readonly infrastructure?: boolean;
}

/** What a regime fixes for a segment. With these, a weight depends on PD, LGD and maturity alone. */
export interface Terms {
  readonly scaling: number;
  readonly correlation: CorrelationCurve;
  readonly adjustsForMaturity: boolean;
  readonly pdFloor: number;
  readonly lgdFloor: number;
  readonly leastMaturity: number;
  readonly mostMaturity: number;
  /** Stands in for an absent LGD under the foundation approach. */
  readonly foundationLgd: number;
  /** Multiplies the RWA of a performing exposure, but not its weight. */
  readonly supportingFactor: number;
}

export function termsOf(segment: Segment, regimeName: RegimeName): Terms {
  const regime = REGIMES[regimeName];
  const { assetClass } = segment;
  const { senior, subordinated } = regime.foundationLgd;
  return {
    scaling: regime.scaling,
    correlation: correlationCurveOf(segment, regime),
    adjustsForMaturity: !ASSET_CLASSES[assetClass].retail,
    pdFloor: regime.pdFloor[assetClass] ?? regime.pdFloor.otherwise,
    lgdFloor: lgdFloorOf(segment, regime),
    leastMaturity: segment.shortTerm ? regime.maturity.leastShortTerm : regime.maturity.least,
    mostMaturity: regime.maturity.most,
    foundationLgd: segment.subordinated ? subordinated : (senior[assetClass] ?? senior.otherwise),
    supportingFactor: supportingFactorOf(segment, regime),
  };
}

function correlationCurveOf({ assetClass, turnover }: Segment, { correlationMultiplier }: Regime): CorrelationCurve {
  const { correlation, sizeTerm } = ASSET_CLASSES[assetClass];
  const multiplier = correlationMultiplier[assetClass] ?? correlationMultiplier.otherwise;
  const relief = sizeTerm && turnover !== undefined ? sizeRelief(turnover) : 0;
  return {
    atLowPd: multiplier * correlation.atLowPd - relief,
    atHighPd: multiplier * correlation.atHighPd - relief,
    decay: correlation.decay,
    wholeDecay: correlation.wholeDecay,
  };
}

function sizeRelief(turnover: number): number {
  const { reduction, leastTurnover, mostTurnover } = SIZE_TERM;
  return (reduction * (mostTurnover - clamp(turnover, leastTurnover, mostTurnover))) / (mostTurnover - leastTurnover);
}

function lgdFloorOf({ assetClass, approach, collateral, securedShare = 1 }: Segment, regime: Regime): number {
  if (approach === 'foundation') return 0;
  const unsecured = regime.lgdFloor[assetClass] ?? regime.lgdFloor.otherwise;
  if (!collateral || !regime.securedLgdFloor || !ASSET_CLASSES[assetClass].securedFloor) return unsecured;
  return (1 - securedShare) * unsecured + securedShare * regime.securedLgdFloor[collateral];
}

function supportingFactorOf({ smeTotalOwed, infrastructure }: Segment, { supportingFactors }: Regime): number {
  if (!supportingFactors) return 1;
  const { threshold, below, above } = supportingFactors.sme;
  const forSme = smeTotalOwed
    ? (below * Math.min(smeTotalOwed, threshold) + above * Math.max(smeTotalOwed - threshold, 0)) / smeTotalOwed
    : 1;
  return infrastructure ? forSme * supportingFactors.infrastructure : forSme;
}

/** The corporate formula of Basel II with its scaling of 1.06, and no floor, cap or size term. */
export const BARE_CORPORATE: Terms = { ...termsOf({ assetClass: 'corporate' }, 'unfloored'), scaling: 1.06 };
