export { correlationOfDrivers, sampleCorrelation } from './estimation.ts';
export {
  REPAIRS,
  repairedCorrelation,
  safeShockRange,
  strongPairs,
  withShocks,
} from './stress.ts';
