export { InvalidInput, type Problem } from '@tailgrid/contracts';
export { ComputationFailed, ENGINE_VERSION } from '@tailgrid/engine';
