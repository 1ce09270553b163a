import type { AssetClass } from './classes.ts';

export const REGIME_NAMES = ['basel2', 'crr', 'basel3', 'crr3', 'unfloored'] as const;
export type RegimeName = (typeof REGIME_NAMES)[number];

export const COLLATERAL_NAMES = ['financial', 'receivables', 'realEstate', 'otherPhysical'] as const;
export type Collateral = (typeof COLLATERAL_NAMES)[number];

/** A figure for each asset class that is named, and one for the rest. */
type ByClass = Readonly<Partial<Record<AssetClass, number>> & { otherwise: number }>;

/** All that differs between sets of rules. docs/irb.md says which have not been checked against the legal text. */
export interface Regime {
  readonly scaling: number;
  readonly defaultedScaling: number;
  readonly correlationMultiplier: ByClass;
  readonly pdFloor: ByClass;
  /** For each unsecured exposure of the advanced approach. */
  readonly lgdFloor: ByClass;
  readonly securedLgdFloor?: Readonly<Record<Collateral, number>>;
  /** On the exposure-weighted average of retail mortgages. */
  readonly averageLgdFloor?: { readonly residential: number; readonly commercial: number };
  readonly foundationLgd: { readonly senior: ByClass; readonly subordinated: number };
  /** In years. */
  readonly maturity: { readonly least: number; readonly leastShortTerm: number; readonly most: number };
  readonly supportingFactors?: {
    readonly sme: { readonly threshold: number; readonly below: number; readonly above: number };
    readonly infrastructure: number;
  };
  readonly ownLgdBarred?: { readonly classes: readonly AssetClass[]; readonly aboveTurnover: number };
  /** Classes that these rules do not define. */
  readonly foreignClasses: readonly AssetClass[];
  /** The share of standardised RWA below which a bank's total may not fall, and the lower shares of its first years. */
  readonly outputFloor?: { readonly rate: number; readonly phaseIn?: Readonly<Record<number, number>> };
}

const UNFLOORED: Regime = {
  scaling: 1,
  defaultedScaling: 1,
  correlationMultiplier: { largeFinancial: 1.25, otherwise: 1 },
  pdFloor: { otherwise: 0 },
  lgdFloor: { otherwise: 0 },
  foundationLgd: { senior: { otherwise: 0.45 }, subordinated: 0.75 },
  maturity: { least: 0, leastShortTerm: 0, most: Infinity },
  foreignClasses: [],
};

/** Basel II (June 2006), paragraphs 266, 272, 285 to 288 and 328 to 331. */
const BASEL2: Regime = {
  ...UNFLOORED,
  scaling: 1.06,
  defaultedScaling: 1.06,
  correlationMultiplier: { otherwise: 1 },
  pdFloor: { sovereign: 0, otherwise: 0.0003 },
  lgdFloor: { residentialMortgage: 0.1, otherwise: 0 },
  maturity: { least: 1, leastShortTerm: 1 / 365, most: 5 },
};

/** Regulation (EU) 575/2013, Articles 501 and 501a. */
const EUROPEAN = {
  supportingFactors: { sme: { threshold: 2_500_000, below: 0.7619, above: 0.85 }, infrastructure: 0.75 },
  foreignClasses: ['hvcre'],
} as const;

/** Regulation (EU) 575/2013 up to 2024, Articles 142, 153, 154 and 160 to 164. */
const CRR: Regime = {
  ...UNFLOORED,
  ...EUROPEAN,
  scaling: 1.06,
  pdFloor: BASEL2.pdFloor,
  averageLgdFloor: { residential: 0.1, commercial: 0.15 },
  maturity: BASEL2.maturity,
};

/** Basel Framework, CRE30.34, CRE31, CRE32 and CRE35.3. */
const BASEL3: Regime = {
  ...UNFLOORED,
  pdFloor: { sovereign: 0, qrre: 0.001, otherwise: 0.0005 },
  lgdFloor: {
    corporate: 0.25,
    hvcre: 0.25,
    residentialMortgage: 0.05,
    qrre: 0.5,
    qrreTransactor: 0.5,
    otherRetail: 0.3,
    otherwise: 0,
  },
  securedLgdFloor: { financial: 0, receivables: 0.1, realEstate: 0.1, otherPhysical: 0.15 },
  foundationLgd: { senior: { corporate: 0.4, hvcre: 0.4, otherwise: 0.45 }, subordinated: 0.75 },
  maturity: BASEL2.maturity,
  ownLgdBarred: { classes: ['institution', 'largeFinancial'], aboveTurnover: 500 },
  outputFloor: { rate: 0.725 },
};

/** Regulation (EU) 575/2013 from 2025. The phase-in is that of Article 465. */
const CRR3: Regime = {
  ...BASEL3,
  ...EUROPEAN,
  outputFloor: { rate: 0.725, phaseIn: { 2025: 0.5, 2026: 0.55, 2027: 0.6, 2028: 0.65, 2029: 0.7 } },
};

export const REGIMES: Readonly<Record<RegimeName, Regime>> = {
  basel2: BASEL2,
  crr: CRR,
  basel3: BASEL3,
  crr3: CRR3,
  unfloored: UNFLOORED,
};

/** Own funds required for each unit of risk-weighted assets. */
export const CAPITAL_RATIO = 0.08;
