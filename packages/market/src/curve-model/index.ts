export { type Band, bandOf, forecastOf, type Loadings, loadingsAt, shortTermVolatility } from './bands.ts';
export { calibrateCurveModel, factorPaths, factorsAt, logRatesOf, randomWalkWarnings } from './calibration.ts';
export { componentsOfCovariance, cumulativeShares } from './components.ts';
export { Bootstrap, between, interpolated, movedRates, quotedRates } from './discounting.ts';
export {
  type CurveHistory,
  curveSettingsSchema,
  frequencyMismatch,
  gapWarnings,
  historyProblems,
  rateHistorySchema,
  tenorName,
} from './history.ts';
export { decayOf, fromRegression, residualsOf, unitVarianceOf } from './ornstein-uhlenbeck.ts';
