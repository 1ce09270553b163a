import { expm1 } from '@tailgrid/numerics';

/** Asset correlation falls from `atLowPd` towards `atHighPd` as 1 - exp(-decay x PD) rises. */
export interface CorrelationCurve {
  readonly atLowPd: number;
  readonly atHighPd: number;
  readonly decay: number;
  /** exp(-decay) - 1. */
  readonly wholeDecay: number;
}

export const ASSET_CLASS_NAMES = [
  'corporate',
  'sovereign',
  'institution',
  'largeFinancial',
  'hvcre',
  'residentialMortgage',
  'qrre',
  'qrreTransactor',
  'otherRetail',
] as const;

export type AssetClass = (typeof ASSET_CLASS_NAMES)[number];

interface ClassRules {
  readonly correlation: CorrelationCurve;
  /** Retail has no maturity adjustment and no foundation approach. */
  readonly retail: boolean;
  /** Whether a small turnover lowers the correlation. */
  readonly sizeTerm?: true;
  /** Whether collateral lowers the LGD floor. */
  readonly securedFloor?: true;
}

function curve(atLowPd: number, atHighPd: number, decay: number): CorrelationCurve {
  return { atLowPd, atHighPd, decay, wholeDecay: expm1(-decay) };
}

const WHOLESALE = curve(0.24, 0.12, 50);
const flat = (correlation: number): CorrelationCurve => curve(correlation, correlation, 1);

/** Basel Framework, CRE31; Regulation (EU) 575/2013, Articles 153 and 154. */
export const ASSET_CLASSES: Readonly<Record<AssetClass, ClassRules>> = {
  corporate: { correlation: WHOLESALE, retail: false, sizeTerm: true, securedFloor: true },
  sovereign: { correlation: WHOLESALE, retail: false },
  institution: { correlation: WHOLESALE, retail: false },
  largeFinancial: { correlation: WHOLESALE, retail: false },
  hvcre: { correlation: curve(0.3, 0.12, 50), retail: false, securedFloor: true },
  residentialMortgage: { correlation: flat(0.15), retail: true },
  qrre: { correlation: flat(0.04), retail: true },
  qrreTransactor: { correlation: flat(0.04), retail: true },
  otherRetail: { correlation: curve(0.16, 0.03, 35), retail: true, securedFloor: true },
};

/** Turnovers are in millions of euros. */
export const SIZE_TERM = { reduction: 0.04, leastTurnover: 5, mostTurnover: 50 } as const;
