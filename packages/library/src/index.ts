export {
  CallRefused,
  type ClientOptions,
  ClusterClient,
  RunFailed,
  type RunStatus,
  ServerUnreachable,
  type SubmitOptions,
  type WaitOptions,
} from '@tailgrid/client';
export { InvalidInput, type Problem } from '@tailgrid/contracts';
export { ComputationFailed, ENGINE_VERSION } from '@tailgrid/engine';
