import { exp, fillNormals, type Stream, sum, weightedSum } from '@tailgrid/numerics';
import { leastSquares } from '../least-squares.ts';
import type { Point, Predictor } from '../model.ts';
import { MonomialBasis, monomialsUpTo } from '../polynomial.ts';
import type { Range } from './rows.ts';

/** Times the root of the number of inputs, in standard deviations of the perturbations. */
const KERNEL_WIDTH = 0.75;

export interface LimeOptions {
  readonly draws: number;
  /** By input: the standard deviation of its perturbations. */
  readonly deviations: readonly number[];
  /** By input: perturbations stop at these ends. */
  readonly domain: readonly Range[];
  readonly stream: Stream;
}

export interface LocalLine {
  /** By input, for one unit of it. Absent where it has no room to move. */
  readonly slopes: (number | undefined)[];
  /** Weighted. Absent if the model is flat around the point. */
  readonly r2?: number;
}

/** A weighted linear fit to a model around one point (Ribeiro, Singh and Guestrin 2016). */
export function lime(model: Predictor, point: Point, options: LimeOptions): LocalLine {
  const { draws, deviations, domain, stream } = options;
  const inputs = point.length;
  const normals = new Float64Array(inputs);
  const neighbours = Array.from({ length: draws }, (_, draw) => {
    fillNormals(stream, draw, inputs, normals);
    return domain.map(({ low, high }, i) => Math.min(high, Math.max(low, point[i] + deviations[i] * normals[i])));
  });
  const offsets = neighbours.map((near) => near.map((value, i) => deviations[i] && (value - point[i]) / deviations[i]));
  const weights = offsets.map((row) => exp(-weightedSum(row, row) / (2 * KERNEL_WIDTH * KERNEL_WIDTH * inputs)));
  const here = model.predict(point);
  const values = neighbours.map((near) => model.predict(near) - here);

  const fit = leastSquares(new MonomialBasis(monomialsUpTo(inputs, 1)), { points: offsets, values, weights });
  const centre = weightedSum(weights, values) / sum(weights);
  const squares = sum(values.map((value, draw) => weights[draw] * (value - centre) * (value - centre)));
  return {
    slopes: deviations.map((size, i) => (fit.used.includes(i + 1) ? fit.coefficients[i + 1] / size : undefined)),
    r2: squares > 0 ? 1 - fit.residualSquares / squares : undefined,
  };
}
