import type { ExposureRegression } from '@tailgrid/contracts';
import { fillNormalsInBulk } from '@tailgrid/kernel';
import { exp, type Stream } from '@tailgrid/numerics';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { tidy, timeline } from '../time.ts';
import { type EarlyExercise, type ExerciseValue, payoffOf } from './exercise-grid.ts';

const PAIRS_OF_PATHS = 50_000;
const POWERS = 4;
/** How often an American option may be exercised, in the fit. */
const AMERICAN_EXERCISES = 50;

type Fit = Omit<ExposureRegression, 'trade'>;

const cubicAt = (coefficients: readonly number[], x: number): number =>
  ((coefficients[3] * x + coefficients[2]) * x + coefficients[1]) * x + coefficients[0];

/** The cubic is in the spot over the strike, less 1, which keeps the normal equations well conditioned. */
const moneynessOf = ({ strike }: EarlyExercise, spot: number): number => spot / strike - 1;

/**
 * Least-squares Monte Carlo (Longstaff and Schwartz 2001), on paths of its own. These are drawn backwards by a
 * Brownian bridge, so that only one time is held.
 */
export function fitRegression(option: EarlyExercise, priced: readonly number[], stream: Stream): Fit {
  const { maturity, volatility, logDiscount } = option;
  const exercises = new Set(
    option.exercises ?? Array.from({ length: AMERICAN_EXERCISES }, (_, i) => tidy((maturity * i) / AMERICAN_EXERCISES)),
  );
  const times = timeline([...priced, ...exercises]).filter((time) => time < maturity);
  const [motions, shocks] = [new Float64Array(PAIRS_OF_PATHS), new Float64Array(PAIRS_OF_PATHS)];
  const spots = new Float64Array(2 * PAIRS_OF_PATHS);
  const moveTo = (step: number, time: number, later: number): void => {
    const forward = option.spot * exp(option.carry(0, time) - (volatility * volatility * time) / 2);
    const deviation = Math.sqrt(time * (1 - time / later));
    fillNormalsInBulk(stream, step, shocks);
    for (let pair = 0; pair < PAIRS_OF_PATHS; pair++) {
      motions[pair] = (motions[pair] * time) / later + deviation * shocks[pair];
      const growth = exp(volatility * motions[pair]);
      spots[2 * pair] = forward * growth;
      spots[2 * pair + 1] = forward / growth;
    }
  };

  moveTo(times.length, maturity, Infinity);
  const flows = spots.map((spot) => payoffOf(option, spot));
  const [values, rules]: number[][][] = [[], []];
  for (let step = times.length - 1; step >= 0; step--) {
    const [time, later] = [times[step], times[step + 1] ?? maturity];
    const discount = exp(logDiscount(later) - logDiscount(time));
    moveTo(step, time, later);
    for (let path = 0; path < flows.length; path++) flows[path] *= discount;
    values[step] = cubicThrough(option, spots, flows, false);
    rules[step] = cubicThrough(option, spots, flows, true);
    if (!exercises.has(time)) continue;
    for (let path = 0; path < flows.length; path++)
      if (paysToExercise(option, rules[step], spots[path])) flows[path] = payoffOf(option, spots[path]);
  }
  return { times, value: values.flat(), exerciseRule: rules.flat() };
}

function paysToExercise(option: EarlyExercise, rule: readonly number[], spot: number): boolean {
  return payoffOf(option, spot) > Math.max(cubicAt(rule, moneynessOf(option, spot)), 0);
}

function cubicThrough(option: EarlyExercise, spots: Float64Array, flows: Float64Array, inTheMoney: boolean): number[] {
  const [powers, products] = [new Float64Array(2 * POWERS - 1), new Float64Array(POWERS)];
  for (let path = 0; path < spots.length; path++) {
    if (inTheMoney && payoffOf(option, spots[path]) === 0) continue;
    const x = moneynessOf(option, spots[path]);
    for (let n = 0, power = 1; n < powers.length; n++, power *= x) {
      powers[n] += power;
      if (n < POWERS) products[n] += power * flows[path];
    }
  }
  // Today all paths are one, so the equations are singular.
  const normal = new Matrix(Array.from(products, (_, row) => powers.subarray(row, row + POWERS)));
  return pseudoInverse(normal, 1e-12 * powers[0])
    .mmul(Matrix.columnVector([...products]))
    .getColumn(0);
}

/** Far from its paths a cubic goes astray, so it is held within what the option can be worth. */
export function valuesByRegression(option: EarlyExercise, fit: Fit, times: readonly number[]): ExerciseValue[] {
  return times.map((time) => {
    const first = POWERS * fit.times.indexOf(time);
    if (first < 0) throw new RangeError(`there is no regression at time ${time}`);
    const [cubic, rule] = [fit.value, fit.exerciseRule].map((all) => all.slice(first, first + POWERS));
    const mayExercise = option.exercises?.includes(time) ?? true;
    return {
      value(spot) {
        const held = Math.min(cubicAt(cubic, moneynessOf(option, spot)), option.right > 0 ? spot : option.strike);
        return Math.max(held, mayExercise ? payoffOf(option, spot) : 0);
      },
      isExercised: (spot) => mayExercise && paysToExercise(option, rule, spot),
    };
  });
}
