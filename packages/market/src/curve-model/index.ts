export { type Band, bandOf, forecastOf, type Loadings, loadingsAt, shortTermVolatility } from './bands.ts';
export { calibrateCurveModel, factorPaths, logRatesOf, randomWalkWarnings } from './calibration.ts';
export { componentsOfCovariance, cumulativeShares } from './components.ts';
export { type Between, Bootstrap, between, interpolated, movedRates, type Quotes } from './discounting.ts';
export {
  type CurveHistory,
  type CurveSettings,
  curveSettingsSchema,
  gapWarnings,
  historyProblems,
  rateHistorySchema,
  tenorName,
} from './history.ts';
export { decayOf, fromRegression, residualsOf, unitVarianceOf } from './ornstein-uhlenbeck.ts';
