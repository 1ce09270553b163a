import { sum, weightedSum } from '@tailgrid/numerics';
import type { Point, Predictor, Sample } from './model.ts';
import { dot } from './vectors.ts';

/** An input whose spread is below this share of its size differs by rounding alone. */
const CONSTANT = 1e-13;

/** A linear model of standardised inputs. */
export class StandardisedLinear implements Predictor {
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

interface Centred {
  readonly mean: number;
  readonly deviation: number;
  /** Each deviation times the root of its share of the weight, so that a dot product is a covariance. */
  readonly column: Float64Array;
}

export interface StandardisedSample extends Pick<StandardisedLinear, 'means' | 'deviations'> {
  readonly target: Centred;
  /** By input: of length 1, or 0 for a constant input. */
  readonly columns: Float64Array[];
}

export function standardised({ points, values, weights }: Sample): StandardisedSample {
  const total = weights ? sum(weights) : points.length;
  if (!(total > 0)) throw new RangeError('a penalised fit needs an observation of positive weight');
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
  return {
    target: centred(Float64Array.from(values), 'the value'),
    columns: inputs.map(({ column }) => column),
    means: Float64Array.from(inputs, ({ mean }) => mean),
    deviations: Float64Array.from(inputs, ({ deviation }) => deviation),
  };
}
