export { correlationOfDrivers, sampleCorrelation } from './estimation.ts';
export {
  type CorrelationShock,
  REPAIRS,
  type Repair,
  repairedCorrelation,
  safeShockRange,
  strongPairs,
  withShocks,
} from './stress.ts';
