import type { Span } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { type Moments, noMoments, observe } from '@tailgrid/numerics';

/** Gathers the measures of one projection after another into moments over independent draws. */
export class Draws {
  readonly moments: Moments;
  readonly #perDraw: number;
  readonly #draw: Float64Array;
  readonly #subject: string;

  /** An antithetic pair is one draw, and its first scenario has an even number. An error begins with `subject`. */
  constructor(measures: number, antithetic: boolean, subject = "today's valuation") {
    this.#subject = subject;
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
          throw new ComputationFailed(`${this.#subject}, scenario ${scenario}: the projection gave ${values[cell]}`);
        draw[measure] += values[cell] / this.#perDraw;
      }
      if ((scenario + 1) % this.#perDraw !== 0) continue;
      observe(this.moments, draw);
      draw.fill(0);
    }
  }
}

/** Batches fix the order of sums, so they depend on the number of paths alone. Blocks are even, to hold whole pairs. */
const PATHS_PER_BLOCK = 256;
const MOST_BATCHES = 1024;

export function pathBatches(paths: number): Span[] {
  const each = PATHS_PER_BLOCK * Math.ceil(paths / (PATHS_PER_BLOCK * MOST_BATCHES));
  return Array.from({ length: Math.ceil(paths / each) }, (_, i) => ({
    first: i * each,
    end: Math.min(paths, (i + 1) * each),
  }));
}
