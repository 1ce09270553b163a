export { cohortsOf } from './cohorts.ts';
export { compressedModel, representativesOf } from './compression/representatives.ts';
export { COMPRESSION_STRESSES } from './compression/stresses.ts';
export { factorMarketOf } from './factor-market.ts';
export { ACCOUNT_LINE_NAMES, ACCOUNT_LINES, type Accounts } from './fund/accounts.ts';
export { ownFundsAtOneYear, ownFundsBeforeTax, readAccounts, yearlyAccounts } from './measurements.ts';
export { type Opening, openingOf, scenarioShapeOf } from './opening.ts';
export { outlookAfter, outlookToday } from './outlook.ts';
export { FundProjector, shocksPerProjection } from './projector.ts';
export {
  correlationProblems,
  type Stress,
  stressOf,
} from './risk-factors.ts';
export {
  CREDIT_QUALITIES,
  type CreditQuality,
  fundFields,
  modelPointProblems,
  type SavingsFund,
  type SavingsModel,
  savingsFields,
  savingsModelSchema,
} from './savings-model.ts';
export { policyGroups } from './shocks/policy-groups.ts';
export type { Shock } from './shocks/shock.ts';
export { openingAfter } from './shocks/shocked-opening.ts';
export {
  assetsOf,
  type Checks,
  checksOf,
  failedChecks,
  LEAKAGE_LIMIT,
} from './valuation/checks.ts';
export { describeValuation, presentValuesOf, valuationMeasures, valuationToday } from './valuation/measures.ts';
export { policyShockWarningsOf, riskWarningsOf, warningsOf } from './warnings.ts';
