export {
  calibrationFigures,
  calibrationSection,
  calibrationTables,
  inBasisPoints,
  rateFigures,
  titleOf,
} from './calibration.ts';
export { writtenEconomy, writtenRates } from './written.ts';
export { yearTicks } from './year-ticks.ts';
