export { requestOn } from './compression/index.ts';
export { type Explanation, explainScenario, type ScenarioChoice } from './explain.ts';
export { type CapitalRequest, capitalRequest, capitalRequestSchema } from './request.ts';
export { capital } from './study.ts';
