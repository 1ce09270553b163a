import {
  indexDraws,
  mean,
  noMoments,
  observe,
  type Stream,
  shapleyValues,
  shuffle,
  standardError,
} from '@tailgrid/numerics';
import type { Point, Predictor } from '../model.ts';
import { partialDependence } from './partial-dependence.ts';

/** Up to here, trying every coalition costs no more than sampling. */
const MOST_EXACT_INPUTS = 8;
const SAMPLED_ROUNDS = 16;

export interface Shap {
  /** The mean prediction over the rows. With the values, it sums to the prediction at the point. */
  readonly base: number;
  readonly values: number[];
  /** Absent if the values are exact. */
  readonly standardErrors?: (number | undefined)[];
}

/**
 * Shares a prediction among the inputs (Lundberg and Lee 2017). A coalition is worth the mean prediction over the
 * rows, with its inputs set to the point's. `stream` is drawn from only if there are too many coalitions to try.
 */
export function shap(model: Predictor, rows: readonly Point[], point: Point, stream: Stream): Shap {
  const inputs = Array.from(point, (_, input) => input);
  if (inputs.length > MOST_EXACT_INPUTS) return sampledShap(model, rows, point, stream);
  const worths = Array.from({ length: 1 << inputs.length }, (_, coalition) => {
    const members = inputs.filter((input) => coalition & (1 << input));
    return partialDependence(model, rows, members, [members.map((input) => point[input])])[0];
  });
  return { base: worths[0], values: shapleyValues(worths) };
}

/** Each row walks to the point in a random order of the inputs, and in its reverse: exact for a quadratic. */
function sampledShap(model: Predictor, rows: readonly Point[], point: Point, stream: Stream): Shap {
  const starts = rows.map((row) => model.predict(row));
  const order = Array.from(point, (_, input) => input);
  const moments = noMoments(order.length);
  for (let round = 0; round < SAMPLED_ROUNDS; round++) {
    const below = indexDraws(stream, round);
    const shares = new Float64Array(order.length);
    for (const [index, row] of rows.entries()) {
      for (const walk of [shuffle(order, below), order.toReversed()]) {
        const here = Array.from(row);
        let before = starts[index];
        for (const input of walk) {
          here[input] = point[input];
          const after = model.predict(here);
          shares[input] += (after - before) / (2 * rows.length);
          before = after;
        }
      }
    }
    observe(moments, shares);
  }
  return {
    base: mean(starts),
    values: moments.means,
    standardErrors: moments.means.map((_, input) => standardError(moments, input)),
  };
}
