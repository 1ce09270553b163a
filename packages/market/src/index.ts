export { bachelier } from './bachelier.ts';
export { blackScholesPut } from './black-scholes.ts';
export { curveSchema, discountFactor, yearlyDiscountFactors, zeroRate } from './curve.ts';
export { deviationsOf, type ScenarioTables, scenarioTablesProblems, scenarioTablesSchema } from './given-scenarios.ts';
export { HullWhite } from './hull-white.ts';
export { type RateDirection, rateShock } from './rate-shock.ts';
export { RiskNeutralGenerator, SHOCKS_PER_YEAR, type Uncertainty } from './risk-neutral-generator.ts';
export { type RiskNeutralMarket, riskNeutralMarketSchema } from './risk-neutral-market.ts';
export {
  COLUMN,
  forwardScenario,
  parRate,
  rowsAndColumns,
  type ScenarioShape,
  type YearEnd,
  yearEndOf,
} from './scenario-table.ts';
export { loadInTurn, type Secondaries } from './secondaries.ts';
