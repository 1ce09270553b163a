import type { DriverIndices } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { columnOf, type Point, type Predictor } from '@tailgrid/learning';
import { mean, sum, weightedSum } from '@tailgrid/numerics';
import { type Axes, rowsOf } from './data/lattice.ts';
import { predictionsOf } from './data/study-data.ts';
import { DRIVERS } from './formula.ts';

/** By driver. The weight is linear in LGD and maturity between floors and caps, so they need fewer. */
const MOST_LEVELS = [300, 100, 32];
/** A variance below this share of the squared mean is rounding. */
const ROUNDING = 1e-20;

/** Drivers that are independent, each with a few values. */
export interface Population {
  readonly axes: Axes;
  /** Of each value of each driver. */
  readonly chances: Axes;
}

export function evenlyOver(axes: Axes): Population {
  return { axes, chances: axes.map((values) => values.map(() => 1 / values.length)) };
}

/** Each driver as the rows have it, but independent of the others. */
export function marginsOf(rows: readonly Point[]): Population {
  const levels = DRIVERS.map((_, driver) => levelsOf(columnOf(rows, driver).sort(), MOST_LEVELS[driver]));
  return {
    axes: levels.map((groups) => groups.map(mean)),
    chances: levels.map((groups) => groups.map(({ length }) => length / rows.length)),
  };
}

/** A group for each distinct value or, where those are too many, groups of equal counts. */
function levelsOf(sorted: Float64Array, most: number): Float64Array[] {
  const changes = [...sorted.keys()].filter((row) => sorted[row] !== sorted[row - 1]);
  const starts =
    changes.length <= most ? changes : Array.from({ length: most }, (_, i) => Math.floor((i * sorted.length) / most));
  return starts.map((first, i) => sorted.subarray(first, starts[i + 1]));
}

/** Sobol's indices without sampling: from the model at every combination of the drivers' values. */
export function sobolIndices(model: Predictor, { axes, chances }: Population): Omit<DriverIndices, 'population'> {
  const weights = Float64Array.from(rowsOf(chances), ([a, b, c]) => a * b * c);
  const values = predictionsOf(model, rowsOf(axes));
  const centre = weightedSum(weights, values);

  /** The variance of the mean within groups of rows. */
  const varianceBetween = (groupOf: (row: number) => number): number => {
    const [shares, totals] = [new Float64Array(values.length), new Float64Array(values.length)];
    for (let row = 0; row < values.length; row++) {
      shares[groupOf(row)] += weights[row];
      totals[groupOf(row)] += weights[row] * (values[row] - centre);
    }
    return sum(totals.map((total, group) => total && (total * total) / shares[group]));
  };
  const variance = varianceBetween((row) => row);
  if (!(variance > ROUNDING * centre * centre))
    throw new ComputationFailed('every row has the same risk weight, so there is nothing to explain');

  const strides = [axes[1].length * axes[2].length, axes[2].length, 1];
  const levelOf = (row: number, driver: number): number => Math.floor(row / strides[driver]) % axes[driver].length;
  const alone = (driver: number): number => varianceBetween((row) => levelOf(row, driver));
  const allBut = (driver: number): number => varianceBetween((row) => row - strides[driver] * levelOf(row, driver));
  return {
    firstOrder: DRIVERS.map((_, driver) => alone(driver) / variance),
    total: DRIVERS.map((_, driver) => Math.max(0, 1 - allBut(driver) / variance)),
  };
}
