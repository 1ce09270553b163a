import type { SurrogateTerm } from '@tailgrid/contracts';
import {
  contiguousFold,
  fitLassoPath,
  fitRidgePath,
  holdOut,
  MonomialBasis,
  monomialsUpTo,
  Polynomial,
  type Powers,
  type Sample,
  type StandardisedLinear,
  scoresOf,
} from '@tailgrid/learning';
import { weightedSum, wholePower } from '@tailgrid/numerics';
import { predictionsOf } from '../data/study-data.ts';
import { DRIVERS } from '../formula.ts';
import { termName } from './regressions.ts';
import type { OptionsOf } from './settings.ts';
import type { Lesson, Surrogate } from './surrogate.ts';

const FOLDS = 5;
/** From 1 down to 1e-9. */
const LAMBDAS = Array.from({ length: 10 }, (_, power) => 1 / wholePower(10, power));

type FitPath = (sample: Sample, lambdas: readonly number[]) => StandardisedLinear[];

const penalisedBy =
  (fitPath: FitPath) =>
  ({ training }: Lesson, options: OptionsOf<'ridge' | 'lasso'>): Surrogate => {
    const [constant, ...monomials] = monomialsUpTo(DRIVERS.length, options.degree);
    const design = designOf(training, monomials);
    const lambda = options.lambda ?? crossValidated(fitPath, design);
    const path = fitPath(design, [...LAMBDAS.filter((larger) => larger > lambda), lambda]);
    const terms = inOriginalUnits(path[path.length - 1], constant, monomials);
    const coefficients = terms.map(({ powers, coefficient }) => ({ term: termName(powers), estimate: coefficient }));
    return {
      model: new Polynomial(terms),
      predictors: terms.length - 1,
      regression: { rows: training.points.length, lambda, coefficients },
      parameters: () => ({ polynomial: { terms } }),
    };
  };

export const ridgeSurrogate = penalisedBy(fitRidgePath);
export const lassoSurrogate = penalisedBy(fitLassoPath);

function designOf({ points, values }: Sample, monomials: readonly Powers[]): Sample {
  const basis = new MonomialBasis(monomials);
  const cells = new Float64Array(points.length * basis.size);
  const rows = points.map((point, i) => {
    const row = cells.subarray(i * basis.size, (i + 1) * basis.size);
    basis.evaluate(point, row);
    return row;
  });
  return { points: rows, values };
}

/** The rows are in a random order already, so a fold is a run of them. */
function crossValidated(fitPath: FitPath, design: Sample): number {
  const errors = LAMBDAS.map(() => 0);
  for (let fold = 0; fold < FOLDS; fold++) {
    const { kept, held } = holdOut(design, contiguousFold(design.points.length, FOLDS, fold));
    for (const [i, model] of fitPath(kept, LAMBDAS).entries())
      errors[i] += scoresOf(held.values, predictionsOf(model, held.points)).mse;
  }
  return LAMBDAS[errors.indexOf(Math.min(...errors))];
}

function inOriginalUnits(fit: StandardisedLinear, constant: Powers, monomials: readonly Powers[]): SurrogateTerm[] {
  const slopes = fit.coefficients.map((coefficient, i) => coefficient && coefficient / fit.deviations[i]);
  const terms = monomials.map((powers, i) => ({ coefficient: slopes[i], powers: [...powers] }));
  return [
    { coefficient: fit.intercept - weightedSum(slopes, fit.means), powers: [...constant] },
    ...terms.filter(({ coefficient }) => coefficient !== 0),
  ];
}
