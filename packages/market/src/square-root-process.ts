import { exp, log, log1p, normalCdf } from '@tailgrid/numerics';
import { decayed } from './hull-white.ts';

/** dx = (alpha - beta x) dt + sigma sqrt(x) dW, with beta above 0 (Cox, Ingersoll and Ross 1985). */
export interface SquareRootProcess {
  readonly alpha: number;
  readonly beta: number;
  readonly sigma: number;
}

export const SQUARE_ROOT_RANGES = { alpha: [0, 20], beta: [0.001, 20], sigma: [0, 5] } as const;

/** Square-root processes, and what they drive, move a month at a time. */
export const STEPS_PER_YEAR = 12;
export const STEP = 1 / STEPS_PER_YEAR;

/**
 * The mean of exp(-weight times the integral of x over so many years), as a function of x now.
 * The textbook form raises a number near 1 to the power 2 alpha / sigma^2; this one holds down to a sigma of 0.
 */
export function meanDiscount(
  { alpha, beta, sigma }: SquareRootProcess,
  weight: number,
  years: number,
): (x: number) => number {
  const gamma = Math.sqrt(beta * beta + 2 * weight * sigma * sigma);
  const [rate, duration] = [weight / (gamma + beta), decayed(gamma, years)];
  const y = sigma * sigma * rate * duration;
  const level = 2 * alpha * rate * (duration * (y === 0 ? 1 : -log1p(-y) / y) - years);
  const slope = (weight * duration) / (1 - y);
  return (x) => exp(level - slope * x);
}

/** Where Andersen changes from one law to the other: the variance over the squared mean. */
const CRITICAL_DISPERSION = 1.5;

/**
 * A step that has the exact mean and variance and is never negative, however often x meets 0: the
 * quadratic-exponential scheme (Andersen 2008). The next x rises with the normal that drives it.
 */
export class SquareRootStep {
  readonly #decay: number;
  readonly #duration: number;
  readonly #process: SquareRootProcess;
  readonly #years: number;

  constructor(process: SquareRootProcess, years = STEP) {
    this.#decay = exp(-process.beta * years);
    this.#duration = decayed(process.beta, years);
    this.#process = process;
    this.#years = years;
  }

  mean(x: number): number {
    return x * this.#decay + this.#process.alpha * this.#duration;
  }

  variance(x: number): number {
    const { alpha, sigma } = this.#process;
    return sigma * sigma * this.#duration * (x * this.#decay + (alpha * this.#duration) / 2);
  }

  next(x: number, normal: number): number {
    const [mean, variance] = [this.mean(x), this.variance(x)];
    if (variance <= CRITICAL_DISPERSION * mean * mean) {
      const centre = centralPart(mean, variance);
      const root = Math.sqrt(centre) + Math.sqrt(spreadPart(mean, variance, centre)) * normal;
      return root * root;
    }
    const positive = chanceOfPositive(mean, variance);
    const tail = normalCdf(-normal);
    return tail >= positive ? 0 : (mean / positive) * log(positive / tail);
  }

  /** The log of the mean of exp(weight times the next x). */
  logMeanOfExp(x: number, weight: number): number {
    const [mean, variance] = [this.mean(x), this.variance(x)];
    if (variance <= CRITICAL_DISPERSION * mean * mean) {
      const centre = centralPart(mean, variance);
      const shrink = -2 * weight * spreadPart(mean, variance, centre);
      return (weight * centre) / (1 + shrink) - log1p(shrink) / 2;
    }
    return log1p((weight * mean) / (1 - (weight * mean) / chanceOfPositive(mean, variance)));
  }

  /** The integral of x over the step is this plus half the step's length times the next x, which has the exact mean. */
  knownIntegral(x: number): number {
    const { alpha, beta } = this.#process;
    return x * this.#duration + (alpha / beta) * (this.#years - this.#duration) - (this.mean(x) * this.#years) / 2;
  }
}

/** The next x is the square of a normal. This is the square of that normal's mean, and `spreadPart` is its variance. */
function centralPart(mean: number, variance: number): number {
  return Math.sqrt(mean * mean - variance / 2);
}

function spreadPart(mean: number, variance: number, centre: number): number {
  return variance === 0 ? 0 : variance / (2 * (mean + centre));
}

function chanceOfPositive(mean: number, variance: number): number {
  return (2 * mean * mean) / (variance + mean * mean);
}

/** One path of x and of its integral, at year ends from 0. `simulate` writes over it. */
export class SquareRootPath {
  readonly levels: Float64Array;
  readonly integrals: Float64Array;
  readonly #step: SquareRootStep;

  constructor(process: SquareRootProcess, start: number, horizon: number) {
    this.levels = new Float64Array(horizon + 1).fill(start);
    this.integrals = new Float64Array(horizon + 1);
    this.#step = new SquareRootStep(process);
  }

  /** From a standard normal for each step. */
  simulate(normals: Float64Array): void {
    let [x, integral] = [this.levels[0], 0];
    for (let year = 1, at = 0; year < this.levels.length; year++) {
      for (; at < year * STEPS_PER_YEAR; at++) {
        integral += this.#step.knownIntegral(x);
        x = this.#step.next(x, normals[at]);
        integral += (x * STEP) / 2;
      }
      this.levels[year] = x;
      this.integrals[year] = integral;
    }
  }
}
