export {
  CallRefused,
  type ClientOptions,
  ClusterClient,
  RunFailed,
  type RunStatus,
  type ScheduleSettings,
  type ScheduleStatus,
  ServerUnreachable,
  type SubmitOptions,
  type WaitOptions,
} from '@tailgrid/client';
export type { Submission } from '@tailgrid/contracts';
export { InvalidInput, type Problem } from '@tailgrid/contracts';
export type { Archive, Progress } from '@tailgrid/engine';
export { ComputationFailed, ENGINE_VERSION } from '@tailgrid/engine';
export { type CostEstimate, type EstimateOptions, estimate } from './estimate.ts';
export { copyExample } from './examples.ts';
export { type Explanation, explain, type ScenarioChoice } from './explain.ts';
export { type Inspection, type InspectOptions, inspectFile } from './inspect.ts';
export type { ModelOptions } from './models/local.ts';
export { type RunResult, resultOf } from './outputs.ts';
export {
  type AppliedProxy,
  applyProxy,
  fitProxy,
  type ProxyFit,
  type ProxyFitSettings,
  type SavedProxy,
} from './proxy.ts';
export { explainProxy, type ProxyExplanation, type ProxyExplanationSettings } from './proxy-explanation.ts';
export { type RunOptions, run } from './run.ts';
export { type LoadOptions, type LoadSettingsOptions, loadRunFile, loadSettings } from './run-files.ts';
export { type AppliedSurrogate, applySurrogate } from './surrogate.ts';
export { type Verification, type VerifyOptions, verify } from './verify.ts';
