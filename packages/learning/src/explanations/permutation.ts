import { indexDraws, mean, type Stream, shuffle } from '@tailgrid/numerics';
import { columnOf, type Predictor, type Sample } from '../model.ts';
import { overwriting } from './rows.ts';

export interface Importance {
  /** Of the mean squared error. */
  readonly increase: number;
  /** The error after over the error before. Absent if the model made none. */
  readonly ratio?: number;
}

/** An error below this share of the increase is rounding, and a ratio to it would say nothing. */
const ROUNDING = 1e-20;

/** How much worse a model fits when one input is shuffled among the rows (Breiman 2001), over some repeats. */
export function shuffledImportance(
  model: Predictor,
  sample: Sample,
  input: number,
  { repeats, stream }: { readonly repeats: number; readonly stream: Stream },
): Importance {
  const columnAt = (repeat: number): Float64Array =>
    shuffle(columnOf(sample.points, input), indexDraws(stream, repeat));
  return importanceOver(model, sample, input, repeats, columnAt);
}

/** The same without chance: every row's value is tried in every row, its own included. */
export function allPairsImportance(model: Predictor, sample: Sample, input: number): Importance {
  const { points } = sample;
  const columnAt = (donor: number): Float64Array => new Float64Array(points.length).fill(points[donor][input]);
  return importanceOver(model, sample, input, points.length, columnAt);
}

function importanceOver(
  model: Predictor,
  { points, values }: Sample,
  input: number,
  columns: number,
  columnAt: (index: number) => Float64Array,
): Importance {
  const predict = overwriting(model, [input]);
  const errorWith = (column: Float64Array): number =>
    mean(
      column.map((value, row) => {
        const error = values[row] - predict(points[row], [value]);
        return error * error;
      }),
    );
  const before = errorWith(columnOf(points, input));
  const increase = mean(Array.from({ length: columns }, (_, index) => errorWith(columnAt(index)) - before));
  return { increase, ratio: before > ROUNDING * Math.abs(increase) ? 1 + increase / before : undefined };
}
