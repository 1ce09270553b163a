import type { Draws } from '@tailgrid/numerics';
import { decayOf, unitVarianceOf } from '../curve-model/index.ts';

/** dρ = meanReversion (longRunMean - ρ) dt + vol √(1 - ρ²) dW: a Jacobi process. */
export interface MovingCorrelation {
  readonly longRunMean: number;
  readonly meanReversion: number;
  readonly vol: number;
}

const STEPS_PER_YEAR = 52;
const EDGE = 1 - 1e-6;

export function expectedCorrelation(
  { longRunMean, meanReversion }: MovingCorrelation,
  now: number,
  years: number,
): number {
  return longRunMean + (now - longRunMean) * decayOf(meanReversion, years);
}

/** The expected correlation, averaged over the coming years. */
export function averageCorrelation(
  { longRunMean, meanReversion }: MovingCorrelation,
  now: number,
  years: number,
): number {
  return years > 0 ? longRunMean + ((now - longRunMean) * unitVarianceOf(meanReversion / 2, years)) / years : now;
}

export function stationaryVariance({ longRunMean, meanReversion, vol }: MovingCorrelation): number {
  return (vol * vol * (1 - longRunMean * longRunMean)) / (2 * meanReversion + vol * vol);
}

/** Paths on a grid, in steps of at most a week. Each step has the exact mean, and the first-order variance. */
export class CorrelationPaths {
  /** Of the last path drawn: the correlation at each time, and its average since the time before. */
  readonly levels: Float64Array;
  readonly averages: Float64Array;
  readonly #model: MovingCorrelation;
  readonly #intervals: readonly { steps: number; decay: number; averageDecay: number; sd: number }[];

  /** `times` rise from above 0. */
  constructor(model: MovingCorrelation, times: readonly number[]) {
    this.levels = new Float64Array(times.length);
    this.averages = new Float64Array(times.length);
    this.#model = model;
    this.#intervals = times.map((time, i) => {
      const steps = Math.ceil((time - (times[i - 1] ?? 0)) * STEPS_PER_YEAR);
      const years = (time - (times[i - 1] ?? 0)) / steps;
      const centred = { ...model, longRunMean: 0 };
      return {
        steps,
        decay: expectedCorrelation(centred, 1, years),
        averageDecay: averageCorrelation(centred, 1, years),
        sd: model.vol * Math.sqrt(unitVarianceOf(model.meanReversion, years)),
      };
    });
  }

  draw(start: number, draws: Draws): void {
    const { longRunMean } = this.#model;
    let correlation = start;
    for (const [i, { steps, decay, averageDecay, sd }] of this.#intervals.entries()) {
      let total = 0;
      for (let step = 0; step < steps; step++) {
        const shock = sd * Math.sqrt(1 - correlation * correlation) * draws.normal();
        total += longRunMean + (correlation - longRunMean) * averageDecay + shock / 2;
        correlation = inside(longRunMean + (correlation - longRunMean) * decay + shock);
      }
      this.levels[i] = correlation;
      this.averages[i] = inside(total / steps);
    }
  }
}

const inside = (correlation: number): number => Math.min(Math.max(correlation, -EDGE), EDGE);

/** Of two standard normals whose correlation is `from`, the second remade so that it is `to`. */
export function recorrelated(first: number, second: number, from: number, to: number): number {
  return to * first + (second - from * first) * Math.sqrt((1 - to * to) / (1 - from * from));
}
