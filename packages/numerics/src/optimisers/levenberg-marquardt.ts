import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { weightedSum } from '../moments.ts';
import { type Bounds, confined, lowerOf, upperOf } from './bounds.ts';

export interface LeastSquaresProblem extends Bounds {
  /** Only ever called within the bounds. It may reuse its array; a point with a NaN is stepped back from. */
  readonly residuals: (parameters: readonly number[]) => ArrayLike<number>;
  /** One array for each parameter: the slope of every residual in it. Absent: forward differences. */
  readonly jacobian?: (parameters: readonly number[]) => readonly ArrayLike<number>[];
  /** 200 unless given. */
  readonly maxIterations?: number;
  /** The search ends when a step lowers the sum of squares by less than this share of it: 1e-10 unless given. */
  readonly tolerance?: number;
}

export interface LeastSquaresFit {
  readonly parameters: number[];
  readonly residuals: Float64Array;
  readonly sumOfSquares: number;
  readonly iterations: number;
  /** False if the iterations ran out first, or the slopes could not be worked out. */
  readonly converged: boolean;
}

type Point = Pick<LeastSquaresFit, 'parameters' | 'residuals' | 'sumOfSquares'>;

/** Near a point, the sum of squares changes by 2 gradient·step + step·curvature·step. */
interface Quadratic {
  readonly gradient: number[];
  readonly curvature: number[][];
}

const DIFFERENCE_STEP = 1e-7;
/** A parameter smaller than this is differenced as if it had this size. */
const SMALLEST_SIZE = 1e-2;
const FIRST_DAMPING = 1e-2;
/** With this much damping a step is lost in rounding, so no better point is near. */
const MOST_DAMPING = 1e16;

function pointAt(problem: LeastSquaresProblem, parameters: number[]): Point {
  const residuals = Float64Array.from(problem.residuals(parameters));
  return { parameters, residuals, sumOfSquares: weightedSum(residuals, residuals) };
}

function differences(problem: LeastSquaresProblem, { parameters, residuals }: Point): Float64Array[] {
  return parameters.map((value, i) => {
    const size = DIFFERENCE_STEP * Math.max(Math.abs(value), SMALLEST_SIZE);
    const moved = confined(parameters.with(i, value + (value + size <= upperOf(problem, i) ? size : -size)), problem);
    if (moved[i] === value) return new Float64Array(residuals.length);
    const there = problem.residuals(moved);
    return residuals.map((here, row) => (there[row] - here) / (moved[i] - value));
  });
}

function quadraticAt(problem: LeastSquaresProblem, point: Point): Quadratic {
  const slopes = problem.jacobian?.(point.parameters) ?? differences(problem, point);
  const lowerHalf = slopes.map((a, i) => slopes.slice(0, i + 1).map((b) => weightedSum(a, b)));
  return {
    gradient: slopes.map((slope) => weightedSum(slope, point.residuals)),
    curvature: slopes.map((_, i) => slopes.map((_, j) => lowerHalf[Math.max(i, j)][Math.min(i, j)])),
  };
}

/**
 * Where the damped quadratic is least. A parameter that would cross a bound stops on it and the others are solved for
 * again: merely clipping the step would leave them moving as if it had gone on, and the search would crawl.
 */
function dampedTarget(bounds: Bounds, from: number[], { gradient, curvature }: Quadratic, ridge: number[]): number[] {
  const pressed = (i: number): boolean => from[i] === (gradient[i] > 0 ? lowerOf(bounds, i) : upperOf(bounds, i));
  let free = [...from.keys()].filter((i) => ridge[i] > 0 && !pressed(i));
  let target = from;
  while (free.length > 0) {
    const held = target.map((value, i) => (free.includes(i) ? 0 : value - from[i]));
    const system = new CholeskyDecomposition(
      free.map((i) => free.map((j) => curvature[i][j] + (i === j ? ridge[i] : 0))),
    );
    if (!system.isPositiveDefinite()) return from;
    const step = system.solve(Matrix.columnVector(free.map((i) => -gradient[i] - weightedSum(curvature[i], held))));
    const wanted = target.map((value, i) => (free.includes(i) ? from[i] + step.get(free.indexOf(i), 0) : value));
    target = confined(wanted, bounds);
    const inside = free.filter((i) => target[i] === wanted[i]);
    if (inside.length === free.length) break;
    free = inside;
  }
  return target;
}

function expectedGain({ gradient, curvature }: Quadratic, step: number[]): number {
  return -step.reduce((total, move, i) => total + move * (2 * gradient[i] + weightedSum(curvature[i], step)), 0);
}

/**
 * The least sum of squared residuals near `start`, within the bounds. Parameters are scaled as in Moré 1978, so their
 * units do not matter, and the damping follows Nielsen 1999.
 */
export function levenbergMarquardt(problem: LeastSquaresProblem, start: readonly number[]): LeastSquaresFit {
  const { maxIterations = 200, tolerance = 1e-10 } = problem;
  let point = pointAt(problem, confined(start, problem));
  if (!Number.isFinite(point.sumOfSquares)) {
    throw new RangeError(`the residuals are not finite at the starting point ${point.parameters.join(', ')}`);
  }
  let scales = start.map(() => 0);
  let damping = FIRST_DAMPING;
  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    const quadratic = quadraticAt(problem, point);
    if (!quadratic.gradient.every(Number.isFinite)) return { ...point, iterations, converged: false };
    scales = scales.map((scale, i) => Math.max(scale, quadratic.curvature[i][i]));
    const from = point;
    const negligible = tolerance * from.sumOfSquares;
    for (let growth = 2; point === from; growth *= 2) {
      if (damping > MOST_DAMPING) return { ...point, iterations, converged: true };
      const ridge = scales.map((scale) => scale * damping);
      const target = dampedTarget(problem, from.parameters, quadratic, ridge);
      const step = target.map((value, i) => value - from.parameters[i]);
      const expected = expectedGain(quadratic, step);
      const trial = expected > 0 ? pointAt(problem, target) : from;
      const gain = from.sumOfSquares - trial.sumOfSquares;
      if (gain > 0) point = trial;
      if (expected > 0 && Math.max(expected, Math.abs(gain)) <= negligible) {
        return { ...point, iterations, converged: true };
      }
      const surprise = (2 * gain) / expected - 1;
      damping *= gain > 0 ? Math.max(1 / 5, 1 - surprise * surprise * surprise) : growth;
    }
  }
  return { ...point, iterations: maxIterations, converged: false };
}

/** The best of the fits from several starting points; of equal ones, the first. */
export function bestOfStarts(problem: LeastSquaresProblem, starts: readonly (readonly number[])[]): LeastSquaresFit {
  return starts
    .map((start) => levenbergMarquardt(problem, start))
    .reduce((best, fit) => (fit.sumOfSquares < best.sumOfSquares ? fit : best));
}
