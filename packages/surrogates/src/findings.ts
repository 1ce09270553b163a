import { codecOf, type FormulaCurve, type FormulaFindings, type FormulaFindingsBatch } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import type { Predictor } from '@tailgrid/learning';
import { describeColumns } from './data/columns.ts';
import { GRADED_AXES, pdsUpTo } from './data/lattice.ts';
import { studyDataFor } from './data/study-data.ts';
import { explanationOf } from './explanation.ts';
import type { SurrogatesRequest } from './request.ts';
import { evenlyOver, marginsOf, sobolIndices } from './sobol.ts';

export const CURVE_PDS: readonly number[] = pdsUpTo(0.999);

/** All that can be said of the data and the formula without fitting anything. */
export const findingsStep: Step<SurrogatesRequest, FormulaFindingsBatch, FormulaFindings> = step({
  name: 'findings',
  input: codecOf('FormulaFindingsBatch'),
  output: codecOf('FormulaFindings'),
  compute(_, workspace) {
    const { request } = workspace;
    const data = workspace.once(studyDataFor);
    const { formula, all, training, test } = data;
    return {
      trainingRows: training.points.length,
      testRows: test.points.length,
      columns: describeColumns(all),
      sobol: [
        { population: 'data', ...sobolIndices(formula, marginsOf(all.points)) },
        { population: 'graded', ...sobolIndices(formula, evenlyOver(GRADED_AXES)) },
      ],
      curves: curvesOf(formula, request.curves),
      explanation: explanationOf(formula, request, data),
    };
  },
});

function curvesOf(formula: Predictor, { lgds, maturities }: SurrogatesRequest['curves']): FormulaCurve[] {
  return lgds.flatMap((lgd) =>
    maturities.map((maturity) => ({
      lgd,
      maturity,
      riskWeights: CURVE_PDS.map((pd) => formula.predict([pd, lgd, maturity])),
    })),
  );
}
