import { fullMethodSchema } from './full/settings.ts';
import { standardFormulaSchema } from './standard-formula/settings.ts';

/** The settings of each method, by its field of `CapitalMethod`. */
export const METHOD_SCHEMAS = {
  full: fullMethodSchema,
  standardFormula: standardFormulaSchema,
};
