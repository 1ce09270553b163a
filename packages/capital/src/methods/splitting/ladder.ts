import type { Particle } from '@tailgrid/contracts';
import { log1p } from '@tailgrid/numerics';

/** A particle that was dropped. The chance of ending the year below its own funds is estimated as exp(-depth). */
export interface Rung extends Particle {
  readonly depth: number;
}

/** The particles in the order that they were dropped, from the highest own funds down. */
export class Ladder {
  readonly rungs: Rung[] = [];

  get depth(): number {
    return this.rungs.at(-1)?.depth ?? 0;
  }

  /** Drops the first `count` of a population sorted from the highest down. Each takes one part in those still alive. */
  drop(population: readonly Particle[], count: number): void {
    for (let i = 0; i < count; i++) {
      const alive = population.length - i;
      const depth = alive > 1 ? this.depth - log1p(-1 / alive) : Number.POSITIVE_INFINITY;
      this.rungs.push({ ...population[i], depth });
    }
  }

  /** How many rungs it takes to reach a depth. */
  stepsTo(depth: number): number {
    return this.rungs.findIndex((rung) => rung.depth >= depth) + 1;
  }

  ownFundsAt(depth: number): number {
    return this.rungs[this.stepsTo(depth) - 1].ownFunds;
  }

  /**
   * The variance of the depth after some steps: that of a Poisson process (Guyader, Hengartner and Matzner-Løber 2011),
   * in which copies that never left their parent arrive together, as one larger jump.
   */
  varianceAfter(steps: number): number {
    let [variance, reached] = [0, 0];
    for (const [i, { depth, ownFunds }] of this.rungs.slice(0, steps).entries()) {
      if (depth === Number.POSITIVE_INFINITY) break;
      if (i + 1 < steps && this.rungs[i + 1].ownFunds === ownFunds) continue;
      variance += (depth - reached) * (depth - reached);
      reached = depth;
    }
    return variance;
  }
}
