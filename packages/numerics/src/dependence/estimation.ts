import { inverse, Matrix } from 'ml-matrix';
import type { Rows } from '../correlation.ts';
import { mean, weightedSum } from '../moments.ts';

function unitLength(vector: readonly number[]): number[] {
  const length = Math.sqrt(weightedSum(vector, vector));
  return vector.map((value) => value / length);
}

/** Pearson's, between series of one length, none of them constant. */
export function sampleCorrelation(series: Rows): number[][] {
  const directions = series.map((values) => {
    const centre = mean(values);
    return unitLength(values.map((value) => value - centre));
  });
  return directions.map((a, i) => directions.map((b, j) => (i === j ? 1 : weightedSum(a, b))));
}

/**
 * The correlation of the drivers that gives the observed one between models. Each model has as many observables as
 * drivers, and `loadings` holds a matrix for it, with a row for each observable. A model's own drivers stay
 * independent. The result may need repair.
 */
export function correlationOfDrivers(observed: Rows, loadings: readonly Rows[]): number[][] {
  const modelOf = loadings.flatMap((rows, model) => rows.map(() => model));
  const unmixing = Matrix.zeros(modelOf.length, modelOf.length);
  for (const [model, rows] of loadings.entries()) {
    unmixing.setSubMatrix(inverse(rows.map(unitLength)), modelOf.indexOf(model), modelOf.indexOf(model));
  }
  const drivers = unmixing.mmul(new Matrix(observed as number[][])).mmul(unmixing.transpose());
  return modelOf.map((a, i) =>
    modelOf.map((b, j) => (a === b ? Number(i === j) : drivers.get(Math.max(i, j), Math.min(i, j)))),
  );
}
