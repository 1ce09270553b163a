export { BACKEND_NAMES, type BackendName, checkBackend, describeBackend, type UsedBackend } from '@tailgrid/native';
export { type Archive, decodeArchive, encodeArchive } from './archive.ts';
export { studyNamed, taskNamed } from './catalogue.ts';
export {
  type Evaluator,
  InlineEvaluator,
  type RunInput,
  runInputOf,
  workspaceFor,
} from './evaluator.ts';
export { Fold } from './fold.ts';
export { digestOf, sha256 } from './hash.ts';
export { type HostedModule, type HostedProgram, type ModelHost, NO_MODELS } from './models/host.ts';
export * from './models/model.ts';
export { MODEL_API } from './models/script.ts';
export type { Progress } from './progress.ts';
export { recheck } from './recheck.ts';
export { runLocally } from './run-locally.ts';
export { type RoundOrder, runStudy } from './run-study.ts';
export { type RunSample, type SampledRound, sampleRun } from './sample-run.ts';
export { type Step, step } from './step.ts';
export {
  type AsyncTask,
  type Backend,
  ComputationFailed,
  type Executor,
  type Round,
  type Study,
  type StudyResult,
  type Task,
  type Work,
  type Workspace,
} from './study.ts';
export { serveBatches } from './thread.ts';
export { ThreadCannotStart, ThreadPool } from './thread-pool.ts';
export { ENGINE_VERSION } from './version.ts';
