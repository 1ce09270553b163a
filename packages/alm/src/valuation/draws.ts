import { ComputationFailed } from '@tailgrid/engine';
import { type Moments, noMoments, observe } from '@tailgrid/numerics';

/** Gathers the measures of one projection after another into moments over independent draws. */
export class Draws {
  readonly moments: Moments;
  readonly #perDraw: number;
  readonly #draw: Float64Array;

  /** An antithetic pair is one draw, and its first scenario has an even number. */
  constructor(measures: number, antithetic: boolean) {
    this.moments = noMoments(measures);
    this.#perDraw = antithetic ? 2 : 1;
    this.#draw = new Float64Array(measures);
  }

  /** `values` are those of consecutive scenarios, from number `first`. */
  add(first: number, values: Float64Array): void {
    const draw = this.#draw;
    for (let scenario = first, cell = 0; cell < values.length; scenario++) {
      for (let measure = 0; measure < draw.length; measure++, cell++) {
        if (!Number.isFinite(values[cell]))
          throw new ComputationFailed(`today's valuation, scenario ${scenario}: the projection gave ${values[cell]}`);
        draw[measure] += values[cell] / this.#perDraw;
      }
      if ((scenario + 1) % this.#perDraw !== 0) continue;
      observe(this.moments, draw);
      draw.fill(0);
    }
  }
}
