export { type ExplainedModel, explainModel, type NamedPoint } from './explain.ts';
export { Interactions } from './interactions.ts';
export { lime } from './lime.ts';
export { localEffects } from './local-effects.ts';
export { partialDependence } from './partial-dependence.ts';
export { allPairsImportance, shuffledImportance } from './permutation.ts';
export { columnOf, type Range, rangeOf } from './rows.ts';
export { type ExplanationOptions, explanationFields } from './settings.ts';
export { shap } from './shap.ts';
