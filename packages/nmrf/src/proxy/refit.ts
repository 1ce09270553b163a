import {
  codecOf,
  type NmrfCoefficient,
  type NmrfErrors,
  type NmrfFamily,
  type NmrfModelParameters,
  type NmrfRefit,
  type NmrfRefitBatch,
  type NmrfRefits,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { Lasso, type Predictor, scoresOf } from '@tailgrid/learning';
import { bookOf } from '../book.ts';
import type { NmrfRequest } from '../settings.ts';
import { complete, trueValuesOf, unobservedDays } from './completion.ts';
import type { Design } from './design.ts';
import { Family } from './family.ts';

/** Tests a tuned model, fits it again on every observed day and, if it is the factor's best, fills the other days. */
export const refitTask: Task<NmrfRequest, NmrfRefitBatch, NmrfRefit, NmrfRefits> = {
  name: 'proxy-refits',
  batch: codecOf('NmrfRefitBatch'),
  partial: codecOf('NmrfRefit'),
  total: codecOf('NmrfRefits'),

  evaluate({ family: name, candidate, crossValidatedMse, window }, workspace) {
    const { unit, model } = name as NmrfFamily;
    const family = new Family(name as NmrfFamily, workspace);
    const { design } = family;
    const parameters = family.candidates[candidate];
    const { actual, predicted } = outOfSample(family, parameters);
    const [fitted] = family.fit(design.observed, [parameters]);
    const quotes = new Map(unobservedDays(design.plan).map((day) => [day, fitted.predict(design.featuresOn(day))]));
    const score = {
      model,
      parameters,
      crossValidatedMse,
      outOfSample: scoresOf(actual, predicted),
      againstTruth: againstTruth(quotes, design),
      coefficients: coefficientsOf(fitted, design.plan.features),
    };
    if (!window) return { unit, score, flags: [] };
    const errors = predicted.map((quote, i) => quote - actual[i]);
    return { unit, score, ...complete({ design, quotes, errors, window }, bookOf(workspace.request).calendar) };
  },

  fold(total, refit) {
    total.refits.push(refit);
    return total;
  },
};

/** On the test days or, where there are none, on each day left out in turn. */
function outOfSample(
  family: Family,
  parameters: NmrfModelParameters,
): { actual: ArrayLike<number>; predicted: number[] } {
  const { training, test, plan } = family.design;
  if (plan.testDays === 0) {
    const predicted = training.points.flatMap((_, fold) => family.predictFold(fold, [parameters]).predicted[0]);
    return { actual: training.values, predicted };
  }
  const [model] = family.fit(training, [parameters]);
  return { actual: test.values, predicted: test.points.map((point) => model.predict(point)) };
}

function againstTruth(quotes: ReadonlyMap<number, number>, design: Design): NmrfErrors | undefined {
  const scored = [...trueValuesOf(design.plan.factor)].filter(([day]) => quotes.has(day));
  if (scored.length === 0) return undefined;
  return scoresOf(
    scored.map(([day, value]) => design.quoteOf(value, day)),
    scored.map(([day]) => quotes.get(day) as number),
  );
}

function coefficientsOf(model: Predictor, features: readonly string[]): NmrfCoefficient[] {
  if (!(model instanceof Lasso)) return [];
  return features
    .map((feature, j) => ({ feature, coefficient: model.coefficients[j] }))
    .filter(({ coefficient }) => coefficient !== 0)
    .sort((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient));
}
