import type { SurrogateParameters, SurrogateRegression } from '@tailgrid/contracts';
import type { Terms } from '@tailgrid/credit';
import type { Predictor, Sample } from '@tailgrid/learning';
import type { Range } from '@tailgrid/learning/explanations';

/** What a model may learn from. */
export interface Lesson {
  readonly training: Sample;
  readonly seed: number;
  /** Those of the formula. */
  readonly terms: Terms;
  /** By driver: where the model will be used. */
  readonly ranges: readonly Range[];
}

export interface Surrogate {
  readonly model: Predictor;
  /** For the adjusted R²: a regression's terms but for the constant, or else the drivers. */
  readonly predictors: number;
  readonly regression?: SurrogateRegression;
  readonly gainShares?: number[];
  readonly warnings?: string[];
  /** Made only when the model is saved. */
  parameters(): SurrogateParameters;
}
