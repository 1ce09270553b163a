/**
 * Every regulatory constant. Articles are those of Delegated Regulation (EU) 2024/397 unless another act is named.
 * docs/nmrf.md says which have not been checked against the Official Journal.
 */
export const RULES = {
  /** Delegated Regulation (EU) 2022/2060, Article 1. */
  eligibility: { leastPrices: 24, runDays: 90, leastInRun: 4, leastPricesAnyhow: 100 },
  /** Article 7, in business days. */
  returns: { days: 10, mostDaysPastPeriod: 20 },
  /** Articles 1 and 3. */
  leastReturns: { direct: 200, historical: 200, sigma: 12 },
  /** Article 11. */
  tailProbability: 0.025,
  /** Article 20. */
  uncertainty: { base: 0.95, lostDegrees: 1.5 },
  /** Article 9. The confidence is that of the draft's symmetric method. */
  sigma: { deviations: 3, confidence: 0.9 },
  /** Article 10. The standardised approach caps its weights at 100%. */
  fallback: { riskWeight: 1.15, similarFactor: 1.35, mostRelativeWeight: 1 },
  /** Articles 3, 17 and 19. The curvature is 1 / (2 x 0.2 x 0.2), for steps of a fifth of the shock. */
  nonLinearity: { inner: 0.8, outer: 1.2, curvature: 12.5, least: 0.9, most: 5, phi: 1.04 },
  /** Article 16. */
  aggregation: { leastHorizon: 20, rho: 0.6 },
  /** Article 12. */
  stressPeriod: { days: 250, searchedFrom: '2007-01-01' },
  /** Regulation (EU) 575/2013, Article 325bc. */
  horizons: [10, 20, 40, 60, 120],
  /** Regulation (EU) 575/2013, Article 325bd. */
  horizonOf: {
    rates: { liquidCurrency: 10, otherCurrency: 20, volatility: 60, other: 60 },
    creditSpread: {
      sovereignInvestmentGrade: 20,
      sovereignHighYield: 40,
      corporateInvestmentGrade: 40,
      corporateHighYield: 60,
      volatility: 120,
      other: 120,
    },
    equity: { largeCapPrice: 10, smallCapPrice: 20, largeCapVolatility: 20, smallCapVolatility: 60, other: 60 },
    fx: { liquidPair: 10, otherPair: 20, volatility: 40, other: 40 },
    commodity: {
      energyPrice: 20,
      metalPrice: 20,
      otherPrice: 60,
      energyVolatility: 60,
      metalVolatility: 60,
      otherVolatility: 120,
      other: 120,
    },
  },
} as const;

export type RiskClass = keyof typeof RULES.horizonOf;
export type RuleSetName = 'eu' | 'draft';

export interface RuleSet {
  /** Where the stepwise method looks for the worst shock. Each has its own non-linearity coefficient. */
  readonly search: 'fourPoints' | 'wholeRange';
  /** Which factors the shortfall of a liquidity horizon shocks. */
  readonly cascade: 'orLonger' | 'exactly';
  readonly methods: readonly string[];
  readonly buckets: boolean;
  readonly nearestMaturity: boolean;
  readonly needsLongHistory: boolean;
}

/** Where the regulation and the earlier drafts of the European Banking Authority differ. */
export const RULE_SETS: Readonly<Record<RuleSetName, RuleSet>> = {
  eu: {
    search: 'fourPoints',
    cascade: 'orLonger',
    methods: ['stepwise', 'direct', 'supervisory'],
    buckets: true,
    nearestMaturity: true,
    needsLongHistory: true,
  },
  draft: {
    search: 'wholeRange',
    cascade: 'exactly',
    methods: ['stepwise', 'direct', 'sigma'],
    buckets: false,
    nearestMaturity: false,
    needsLongHistory: false,
  },
};

/** The one asked for comes first. */
export function ruleSetsOf(request: { ruleSet: RuleSetName; compareRuleSets: boolean }): RuleSetName[] {
  const { ruleSet, compareRuleSets } = request;
  return compareRuleSets ? [ruleSet, ruleSet === 'eu' ? 'draft' : 'eu'] : [ruleSet];
}
