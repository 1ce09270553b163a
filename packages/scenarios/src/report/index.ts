export { presentScenarioTests } from './scenario-tests.ts';
export { presentScenarios } from './scenarios.ts';
