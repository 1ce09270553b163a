export { scenarioTestsReader } from './scenario-tests.ts';
export { scenariosReader } from './scenarios.ts';
