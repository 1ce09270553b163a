import { acceleratorMethodSchema } from './accelerator/settings.ts';
import { autoMethodSchema } from './auto/settings.ts';
import { curveFittingSchema } from './curve-fitting/settings.ts';
import { forestMethodSchema } from './forest/settings.ts';
import { fullMethodSchema } from './full/settings.ts';
import { krigingSchema } from './kriging/settings.ts';
import { lsmcSchema } from './lsmc/settings.ts';
import { multilevelMethodSchema } from './multilevel/settings.ts';
import { replicatingPortfolioSchema } from './replicating-portfolio/settings.ts';
import { sequentialMethodSchema } from './sequential/settings.ts';
import { splittingMethodSchema } from './splitting/settings.ts';
import { standardFormulaSchema } from './standard-formula/settings.ts';

/** The settings of each method, by its field of `CapitalMethod`. */
export const METHOD_SCHEMAS = {
  full: fullMethodSchema,
  auto: autoMethodSchema,
  accelerator: acceleratorMethodSchema,
  sequential: sequentialMethodSchema,
  forest: forestMethodSchema,
  splitting: splittingMethodSchema,
  multilevel: multilevelMethodSchema,
  curveFitting: curveFittingSchema,
  lsmc: lsmcSchema,
  kriging: krigingSchema,
  replicatingPortfolio: replicatingPortfolioSchema,
  standardFormula: standardFormulaSchema,
};
