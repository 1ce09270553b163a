import { sum, weightedSum } from '@tailgrid/numerics';
import { LassoDescent } from './lasso-descent.ts';
import type { Point, Predictor, Sample } from './model.ts';
import { dot } from './vectors.ts';

/** An input whose spread is below this share of its size differs by rounding alone. */
const CONSTANT = 1e-13;

/** A linear model of standardised inputs. */
export class Lasso implements Predictor {
  readonly intercept: number;
  /** By input: the effect of one standard deviation. */
  readonly coefficients: Float64Array;
  readonly means: Float64Array;
  /** With divisor n; 0 for a constant input. */
  readonly deviations: Float64Array;

  constructor(intercept: number, coefficients: Float64Array, means: Float64Array, deviations: Float64Array) {
    this.intercept = intercept;
    this.coefficients = coefficients;
    this.means = means;
    this.deviations = deviations;
  }

  predict(point: Point): number {
    const { coefficients, means, deviations } = this;
    let total = this.intercept;
    for (let j = 0; j < coefficients.length; j++)
      if (coefficients[j] !== 0) total += (coefficients[j] * (point[j] - means[j])) / deviations[j];
    return total;
  }
}

/**
 * Minimises half the mean squared error plus `alpha` times the sum of the coefficients' sizes (Tibshirani 1996).
 * Inputs are standardised on this sample, constant ones are dropped, and the intercept is free.
 */
export function fitLasso(sample: Sample, alpha: number): Lasso {
  return fitLassoPath(sample, [alpha])[0];
}

/** A fit for each penalty. Each starts from the last, so falling penalties are the quickest. */
export function fitLassoPath(sample: Sample, alphas: readonly number[]): Lasso[] {
  const { target, inputs } = standardised(sample);
  const means = Float64Array.from(inputs, ({ mean }) => mean);
  const deviations = Float64Array.from(inputs, ({ deviation }) => deviation);
  const columns = inputs.map(({ column }) => column);
  const descent = new LassoDescent(columns, target.column);
  return alphas.map((alpha) => {
    if (!(alpha >= 0)) throw new RangeError(`the penalty must be at least 0, got ${alpha}`);
    return new Lasso(target.mean, descent.solve(alpha), means, deviations);
  });
}

/** The least penalty at which every coefficient is 0. */
export function lassoAlphaMax(sample: Sample): number {
  const { target, inputs } = standardised(sample);
  return inputs.reduce((most, { column }) => Math.max(most, Math.abs(dot(column, target.column))), 0);
}

interface Centred {
  readonly mean: number;
  readonly deviation: number;
  /** Each deviation times the root of its share of the weight, so that a dot product is a covariance. */
  readonly column: Float64Array;
}

function standardised({ points, values, weights }: Sample): { target: Centred; inputs: Centred[] } {
  const total = weights ? sum(weights) : points.length;
  if (!(total > 0)) throw new RangeError('a LASSO needs an observation of positive weight');
  const shares = Float64Array.from(points, (_, row) => (weights?.[row] ?? 1) / total);
  const centred = (raw: Float64Array, name: string): Centred => {
    const bad = raw.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new RangeError(`${name} of observation ${bad} is ${raw[bad]}`);
    const mean = weightedSum(shares, raw);
    const column = raw.map((value, row) => (value - mean) * Math.sqrt(shares[row]));
    const deviation = Math.sqrt(dot(column, column));
    return deviation > CONSTANT * Math.abs(mean)
      ? { mean, deviation, column }
      : { mean, deviation: 0, column: column.fill(0) };
  };
  const inputs = Array.from({ length: points[0].length }, (_, j) => {
    const { mean, deviation, column } = centred(
      Float64Array.from(points, (point) => point[j]),
      `input ${j}`,
    );
    return { mean, deviation, column: deviation > 0 ? column.map((value) => value / deviation) : column };
  });
  return { target: centred(Float64Array.from(values), 'the value'), inputs };
}
