export { ASSET_CLASS_NAMES, ASSET_CLASSES, type AssetClass } from './classes.ts';
export * from './derivatives.ts';
export * from './exposure.ts';
export {
  capitalRequirement,
  corporateRw,
  correlationAt,
  LEAST_SOUND_PD,
  type PdPart,
  pdPartOf,
  riskWeight,
  weightPerCapital,
} from './formula.ts';
export * from './regimes.ts';
export { STUDY_GRID_AXES } from './study-grid.ts';
export { APPROACH_NAMES, BARE_CORPORATE, type Terms, termsOf } from './terms.ts';
