export { type Martingale, type PathTable, yearsTo } from '../asset-model.ts';
export { expectedTransitions } from '../credit-spreads/credit-model.ts';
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
export { ScenarioGenerator } from './generator.ts';
export { scenarioStream } from './normals.ts';
