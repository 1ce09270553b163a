export { cohortsOf } from './cohorts.ts';
export { factorMarketOf } from './factor-market.ts';
export { ACCOUNT_LINE_NAMES, ACCOUNT_LINES, type Accounts } from './fund/accounts.ts';
export { ownFundsAtOneYear, ownFundsBeforeTax, readAccounts, yearlyAccounts } from './measurements.ts';
export { type Opening, openingOf } from './opening.ts';
export { type Outlook, outlookAfter, outlookToday } from './outlook.ts';
export { FundProjector, shocksPerProjection } from './projector.ts';
export {
  correlationProblems,
  RISK_FACTOR_NAMES,
  type RiskFactor,
  riskFactorSchema,
  type Stress,
  stressOf,
} from './risk-factors.ts';
export {
  type Bond,
  bondSchema,
  CREDIT_QUALITIES,
  type CreditQuality,
  lapseTableSchema,
  type ModelPoint,
  modelPointSchema,
  mortalityTableSchema,
  type SavingsModel,
  savingsFields,
  savingsModelSchema,
} from './savings-model.ts';
export { policyGroups } from './shocks/policy-groups.ts';
export type { Shock } from './shocks/shock.ts';
export { openingAfter } from './shocks/shocked-opening.ts';
export { describeValuation, valuationMeasures, valuationToday } from './valuation.ts';
export { riskWarningsOf, warningsOf } from './warnings.ts';
