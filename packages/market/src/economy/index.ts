export type { Martingale } from './asset-simulator.ts';
export {
  type Economy,
  economyProblems,
  economySchema,
  fitEconomy,
  fittedRates,
  fitWarnings,
  lastYearRead,
  type Projection,
  rateFitOf,
} from './economy.ts';
export { type Generation, ScenarioGenerator } from './generator.ts';
