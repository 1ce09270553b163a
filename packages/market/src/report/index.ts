export { assetFigures, assetSections, assetSummary, assetTables } from './assets.ts';
export {
  calibrationFigures,
  calibrationSection,
  calibrationTables,
  inBasisPoints,
  rateFigures,
  titleOf,
} from './calibration.ts';
export { correlationSection } from './correlations.ts';
export { hashOfValues, writtenEconomy, writtenRates } from './written.ts';
export { yearTicks } from './year-ticks.ts';
