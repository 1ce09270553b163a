export {
  asrfOf,
  conditionalLoss,
  conditionalPd,
  defaultCorrelation,
  defaultRateCdf,
  factorAt,
  granularityAdjustment,
  herfindahlIndex,
  jointPd,
  MOST_CORRELATION,
  type Obligor,
} from './one-factor.ts';
export * from './simulation.ts';
export * from './tail.ts';
