import type { RegressionTerm, SensitivityColumn, SensitivityRegression } from '@tailgrid/contracts';
import { identityBasis, type LinearFit, leastSquares } from '@tailgrid/learning';
import { centred, mean } from '@tailgrid/numerics';
import { type Analysis, type Found, type Observed, ONE_TRIAL } from './analysis.ts';
import { picked, range, varianceOf } from './columns.ts';
import { fromSplits, splitsOf } from './intervals.ts';
import { streamFor } from './streams.ts';

/** A row with more leverage than this fixes a coefficient alone. */
const FULL_LEVERAGE = 1 - 1e-9;

/** A column of the design matrix, less its mean. */
interface Regressor {
  readonly term: string;
  readonly mean: number;
  readonly gaps: number[];
}

/** Least squares on each input alone, and on all together. */
export const regression: Analysis = {
  name: 'regression',
  trials: ({ request }) => (request.methods.includes('regression') ? ONE_TRIAL : []),
  evaluate(observed, _trial, { request }) {
    const { output, inputs, values } = observed;
    const [all, gaps] = [range(values.length), centred(values)];
    const splits = request.sweep?.design.grid ? [] : splitsOf(values.length, streamFor(request.seed, 'splits'));
    const indices = inputs.map((input) => {
      const points = pointsOf(regressorsOf(input), values.length);
      const r2On = (rows: number[]): number => {
        const part = picked(gaps, rows);
        return r2Of(
          fitted(
            rows.map((row) => points[row]),
            part,
          ),
          part,
        );
      };
      const parts = splits.map((split) => split.map(r2On));
      return { output, input: input.name, method: 'regression', ...fromSplits(r2On(all), parts, request.confidence) };
    });
    return { indices, ...together(observed) };
  },
};

/** Each category but the first is a term. */
function regressorsOf({ name, values, labels }: SensitivityColumn): Regressor[] {
  const regressor = (term: string, column: number[]): Regressor => ({
    term,
    mean: mean(column),
    gaps: centred(column),
  });
  if (labels.length === 0) return [regressor(name, values)];
  return labels.slice(1).map((label, i) =>
    regressor(
      `${name} = ${label}`,
      values.map((value) => Number(value === i + 1)),
    ),
  );
}

function pointsOf(regressors: readonly Regressor[], rows: number): number[][] {
  return range(rows).map((row) => [1, ...regressors.map(({ gaps }) => gaps[row])]);
}

function fitted(points: number[][], values: number[]): LinearFit {
  return leastSquares(identityBasis(points[0].length), { points, values });
}

function r2Of({ residualSquares }: LinearFit, values: readonly number[]): number {
  return 1 - residualSquares / (values.length * varianceOf(values));
}

function together({ output, inputs, values }: Observed): Found {
  const regressors = inputs.flatMap(regressorsOf);
  const [points, gaps] = [pointsOf(regressors, values.length), centred(values)];
  const fit = fitted(points, gaps);
  const leverages = points.map((point) => fit.leverage(point));
  const heldOut = points.map((point, row) => (gaps[row] - fit.predict(point)) / (1 - leverages[row]));
  const result: SensitivityRegression = {
    output,
    r2: r2Of(fit, gaps),
    heldOutR2: leverages.every((leverage) => leverage < FULL_LEVERAGE)
      ? 1 - mean(heldOut.map((error) => error * error)) / varianceOf(gaps)
      : undefined,
    terms: termsOf(fit, regressors, mean(values)),
  };
  const left = regressors.filter((_, i) => !fit.used.includes(i + 1)).map(({ term }) => term);
  const warnings = left.map((term) => `The regression leaves out ${term}, which the terms before it determine.`);
  return { regressions: [result], warnings };
}

function termsOf(fit: LinearFit, regressors: readonly Regressor[], outputMean: number): RegressionTerm[] {
  const termOf = (term: string, weights: number[], offset = 0): RegressionTerm => ({
    term,
    coefficient: offset + fit.predict(weights),
    standardError:
      fit.degreesOfFreedom > 0 ? Math.sqrt(fit.residualVariance * fit.unscaledVariance(weights)) : undefined,
  });
  const only = (index: number): number[] => range(fit.basis.size).map((i) => Number(i === index));
  return [
    termOf('intercept', [1, ...regressors.map((regressor) => -regressor.mean)], outputMean),
    ...fit.used.slice(1).map((index) => termOf(regressors[index - 1].term, only(index))),
  ];
}
