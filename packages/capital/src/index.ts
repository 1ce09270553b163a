export { requestOn } from './compression/index.ts';
export { checkChoice, type Explanation, explainScenario, type ScenarioChoice } from './explain.ts';
export { modelInspection } from './models/user/inspection.ts';
export { replayStep } from './replay.ts';
export { type CapitalRequest, capitalRequest, capitalRequestSchema } from './request.ts';
export { capital } from './study.ts';
