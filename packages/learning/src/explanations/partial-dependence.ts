import type { Point, Predictor } from '../model.ts';
import { overwriting } from './rows.ts';

/**
 * The mean prediction over the rows, with `inputs` set to each of `settings` in turn (Friedman 2001). Where inputs are
 * correlated, it asks the model about rows unlike any in the data; accumulated local effects do not.
 */
export function partialDependence(
  model: Predictor,
  rows: readonly Point[],
  inputs: readonly number[],
  settings: readonly Point[],
): number[] {
  const predict = overwriting(model, inputs);
  return settings.map((values) => rows.reduce((total: number, row) => total + predict(row, values), 0) / rows.length);
}
