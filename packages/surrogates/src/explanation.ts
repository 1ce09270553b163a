import type { ModelExplanation } from '@tailgrid/contracts';
import { columnOf, type Predictor } from '@tailgrid/learning';
import { explainModel, type NamedPoint } from '@tailgrid/learning/explanations';
import { quantileRank } from '@tailgrid/numerics';
import type { StudyData } from './data/study-data.ts';
import { DRIVERS } from './formula.ts';
import type { Loan, SurrogatesRequest } from './request.ts';
import { streamFor } from './streams.ts';

/** Over the test rows, which no model has seen. */
export function explanationOf(model: Predictor, request: SurrogatesRequest, { test }: StudyData): ModelExplanation {
  const points = request.points.length > 0 ? namedPoints(request.points) : [medianLoan(test)];
  return explainModel(
    { model, inputs: DRIVERS, population: test.points, truth: test.values, points, sizes: 'value' },
    request.explain,
    streamFor(request.seed, 'explanations'),
  );
}

/** A loan without an id goes by its number. */
export function namedPoints(loans: readonly Loan[]): NamedPoint[] {
  return loans.map(({ id, pd, lgd, maturity }, i) => ({ id: id ?? `loan ${i + 1}`, point: [pd, lgd, maturity] }));
}

function medianLoan({ points }: StudyData['test']): NamedPoint {
  const middle = quantileRank(0.5, points.length) - 1;
  return { id: 'median loan', point: DRIVERS.map((_, driver) => columnOf(points, driver).sort()[middle]) };
}
