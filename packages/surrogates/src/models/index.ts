import { chebyshevSurrogate } from './chebyshev.ts';
import { networkSurrogate } from './network.ts';
import { lassoSurrogate, ridgeSurrogate } from './penalised.ts';
import { logLogSurrogate, polynomialSurrogate } from './regressions.ts';
import type { Kind, NamedModel, OptionsOf } from './settings.ts';
import type { Lesson, Surrogate } from './surrogate.ts';
import { boostingSurrogate, forestSurrogate } from './trees.ts';

const FITS: { readonly [Name in Kind]: (lesson: Lesson, options: OptionsOf<Name>) => Surrogate } = {
  linear: (lesson) => polynomialSurrogate(lesson, { degree: 1 }),
  logLog: logLogSurrogate,
  polynomial: polynomialSurrogate,
  ridge: ridgeSurrogate,
  lasso: lassoSurrogate,
  forest: forestSurrogate,
  boosting: boostingSurrogate,
  network: networkSurrogate,
  chebyshev: chebyshevSurrogate,
};

/** The kinds that keep improving with more rows, and so have learning curves. */
export const LEARNERS: readonly Kind[] = ['forest', 'boosting', 'network'];

export function fitSurrogate<Name extends Kind>({ kind, options }: NamedModel<Name>, lesson: Lesson): Surrogate {
  return FITS[kind](lesson, options);
}
