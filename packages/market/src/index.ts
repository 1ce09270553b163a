export { bachelier } from './bachelier.ts';
export { blackScholesPut } from './black-scholes.ts';
export { curveSchema, discountFactor, yearlyDiscountFactors, ZERO_RATES, zeroRate } from './curve.ts';
export { Draws, pathBatches } from './draws.ts';
export {
  LEVELS,
  listWithin,
  pathOfTables,
  type ScenarioTables,
  scenarioTablesProblems,
  scenarioTablesSchema,
} from './given-scenarios.ts';
export { HullWhite } from './hull-white.ts';
export {
  familyLimit,
  isNoisy,
  type JudgedMartingale,
  type Judgement,
  judged,
  judgeMartingales,
  LEAST_MARTINGALE_DRAWS,
  type MartingaleTests,
  type Verdict,
  verdictOnAll,
  verdictText,
  worstOf,
} from './martingales.ts';
export { type RateDirection, rateShock } from './rate-shock.ts';
export { RiskNeutralGenerator, type Uncertainty } from './risk-neutral-generator.ts';
export {
  type RiskNeutralMarket,
  riskNeutralMarketSchema,
  riskNeutralProblems,
  shortRateVolatility,
} from './risk-neutral-market.ts';
export {
  COLUMN,
  deviationsOfPaths,
  forwardScenario,
  type MarketPath,
  parRate,
  rowsAndColumns,
  type ScenarioShape,
  type YearEnd,
  yearEndOf,
} from './scenario-table.ts';
export { loadInTurn, type Secondaries } from './secondaries.ts';
export {
  microsecondsPerPath,
  type SecondaryGenerator,
  secondaryGenerator,
  secondaryWarnings,
  shocksPerYear,
} from './secondary-generator.ts';
