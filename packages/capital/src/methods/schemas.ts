import { fullMethodSchema } from './full/settings.ts';

/** The settings of each method, by its field of `CapitalMethod`. */
export const METHOD_SCHEMAS = {
  full: fullMethodSchema,
};
