import type { MarketPath, ScenarioShape } from '../scenario-table.ts';
import type { DiscountFactors, SwaptionPricer } from './swaption.ts';

/** A model of nominal rates with all its parameters. It is fitted to whatever curve it is given. */
export interface NominalRates {
  /** The standard normals that a year of one path takes. */
  readonly shocksPerYear: number;
  /** For swaps that end within `discountFactors`. */
  pricer(discountFactors: DiscountFactors): SwaptionPricer;
  simulator(simulation: Simulation): RateSimulator;
}

export interface Simulation extends ScenarioShape {
  /** As far as `lastYearOf` the shape. */
  readonly discountFactors: DiscountFactors;
  /** The years at the start in which nothing deviates from the forward curve. */
  readonly settledYears: number;
  /** Multiplies the volatility of rates. */
  readonly volatilityScale: number;
}

/** Fills `path` from independent standard normals: one year's after another's. */
export type RateSimulator = (shocks: Float64Array, path: RatePath) => void;

const MOST_RATE_DRIVERS = 2;

/** The last date on which a bond of such scenarios pays. */
export function lastYearOf({ longestTerms }: ScenarioShape): number {
  return Math.max(...longestTerms.map((term, row) => row + 1 + term));
}

/** One path of nominal rates, at year ends from 0 to the horizon. A simulator writes over it again and again. */
export class RatePath {
  readonly deflators: Float64Array;
  /** Whether a forward rate met its cap. */
  capped = false;
  readonly #curves: Float64Array[];
  readonly #drivers: Float64Array[];

  constructor({ longestTerms, discountFactors }: Pick<Simulation, 'longestTerms' | 'discountFactors'>) {
    const today = Float64Array.from(discountFactors);
    this.deflators = new Float64Array(longestTerms.length + 1).fill(1);
    this.#curves = [today, ...longestTerms.map((longest) => new Float64Array(longest + 1).fill(1))];
    this.#drivers = Array.from(this.deflators, () => new Float64Array(MOST_RATE_DRIVERS));
  }

  /** The prices at that year end of zero-coupon bonds, by term from 0. */
  curveAt(year: number): Float64Array {
    return this.#curves[year];
  }

  /** What the Brownian motions gained in the year that ends then: independent standard normals. */
  driversIn(year: number): Float64Array {
    return this.#drivers[year];
  }
}

/** The path as a fund reads it. The indices go by year from 0. */
export function marketPathOf(rates: RatePath, equity?: Float64Array, property?: Float64Array): MarketPath {
  return {
    deflator: (year) => rates.deflators[year],
    equity: equity && ((year) => equity[year] / equity[0]),
    property: property && ((year) => property[year] / property[0]),
    curve(year) {
      const prices = rates.curveAt(year);
      return (term) => prices[term];
    },
  };
}
