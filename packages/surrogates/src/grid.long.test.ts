import { fitMetricsOf } from '@tailgrid/learning';
import { deviationOf, shuffledImportance } from '@tailgrid/learning/explanations';
import { describe, expect, test } from 'vitest';
import { caseIn, expectReference } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { GRADED_AXES } from './data/lattice.ts';
import { predictionsOf, studyDataFor } from './data/study-data.ts';
import { fitSurrogate } from './models/index.ts';
import { logLogSurrogate, polynomialSurrogate } from './models/regressions.ts';
import { namedModels } from './models/settings.ts';
import { probe, probesFor } from './probes.ts';
import { byDriver } from './report/shown.ts';
import { surrogatesFields } from './request.ts';
import { evenlyOver, marginsOf, sobolIndices } from './sobol.ts';
import { QUICK, run } from './testing/runs.ts';

const request = surrogatesFields.parse({ data: { studyGrid: {} } });
const data = studyDataFor({ request });
const { formula, all, training } = data;
const errorsOf = (model, { points, values }) => fitMetricsOf(values, predictionsOf(model, points), 3);
const estimatesOf = ({ coefficients }) =>
  Object.fromEntries(coefficients.map(({ term, estimate }) => [term, estimate]));

function fitted(id, changes) {
  const named = namedModels(request.models).find((model) => model.id === id);
  const surrogate = fitSurrogate(
    { ...named, options: { ...named.options, ...changes } },
    { training, seed: request.seed },
  );
  return { ...surrogate, ...errorsOf(surrogate.model, data.test) };
}

describe.skipIf(withoutShared)('the reference', () => {
  test.each([1, 2, 3, 4, 5].map((i) => `regression-${i}`))('%s', (id) => {
    const reference = caseIn('irb', id);
    const regress = reference.inputs.model === 'logLog' ? logLogSurrogate : polynomialSurrogate;
    const { model, regression } = regress({ training: all }, reference.inputs);
    expectReference({ ...errorsOf(model, all), coefficients: estimatesOf(regression) }, reference);
  });

  test('sobol-1', () => {
    const { firstOrder, total } = sobolIndices(formula, marginsOf(all.points));
    expectReference({ firstOrder: byDriver(firstOrder), total: byDriver(total) }, caseIn('irb', 'sobol-1'));
  });
});

test('the grid has 240,000 rows, whose weights have a standard deviation of 1.553094', () => {
  expect([training.points.length, data.test.points.length]).toEqual([192_000, 48_000]);
  expect(deviationOf(all.values)).toBeCloseTo(1.553094, 6);
});

test('a plane is negative on 4.99% of the grid', () => {
  const predicted = predictionsOf(polynomialSurrogate({ training: all }, { degree: 1 }).model, all.points);
  expect(predicted.filter((weight) => weight < 0).length / predicted.length).toBeCloseTo(0.0499, 4);
});

test.each([
  ['linear', 0.4036, 0.2973],
  ['polynomial-2', 0.1486, 0.0996],
  ['polynomial-3', 0.07, 0.0352],
  ['polynomial-4', 0.057, 0.0279],
])('%s has the published test errors, to two parts in a hundred', (id, rmse, mae) => {
  const errors = fitted(id);
  expect(Math.abs(errors.rmse / rmse - 1)).toBeLessThan(0.02);
  expect(Math.abs(errors.mae / mae - 1)).toBeLessThan(0.02);
});

test.each([
  ['boosting', 0.011, 0.0079],
  ['network', 0.0376, 0.0178],
])('%s beats the published test errors', (id, rmse, mae) => {
  const errors = fitted(id);
  expect(errors.rmse).toBeLessThan(rmse);
  expect(errors.mae).toBeLessThan(mae);
});

test('half the forest beats them too, with the published importances, but is far worse off the grid', () => {
  const { model, rmse, mae, gainShares } = fitted('forest', { trees: 25 });
  expect(rmse).toBeLessThan(0.0063);
  expect(mae).toBeLessThan(0.0036);
  for (const [driver, share] of [0.171, 0.818, 0.011].entries())
    expect(Math.abs(gainShares[driver] - share)).toBeLessThan(0.01);
  expect(probe(model, 3, probesFor({ request, once: () => data })).offGrid.rmse).toBeCloseTo(0.035, 2);
});

test('LGD matters 4.9 times as much as PD on the grid, and far less on a graded book', () => {
  const shuffles = { repeats: 2, stream: { seed: 1, purpose: 0, owner: 0 } };
  const [pd, lgd] = [0, 1].map((driver) => shuffledImportance(formula, data.test, driver, shuffles).increase);
  expect(Math.abs(lgd / pd - 4.9)).toBeLessThan(0.15);
  const { firstOrder } = sobolIndices(formula, evenlyOver(GRADED_AXES));
  expect(firstOrder.slice(0, 2)).toEqual([expect.closeTo(0.893, 3), expect.closeTo(0.056, 3)]);
});

test('the synthetic loans behave as a bank’s do', async () => {
  const models = [
    { name: 'linear' },
    { name: 'forest', trees: 10, explain: false },
    { name: 'lasso' },
    { name: 'polynomial', degree: 4 },
  ];
  const { formula: findings, model } = await run({ ...QUICK, data: { name: 'bank-like' }, models });
  expect(Math.abs(findings.columns[3].deviation - 0.5)).toBeLessThan(0.015);
  expect(Math.abs(model('linear').regression.r2 - 0.85)).toBeLessThan(0.015);
  const [pd, lgd] = model('forest').gainShares;
  expect(Math.abs(lgd / pd - 3.3)).toBeLessThan(0.3);
  // With 8,000 rows for 35 terms, cross-validation should hardly shrink the fit.
  expect(model('lasso').test.rmse / model('polynomial-4').test.rmse).toBeLessThan(1.02);
});
