import type { Span } from '@tailgrid/contracts';
import type { Index, Subscript, Table, Vec } from '@tailgrid/kernel';

/** The market at the end of one year of one scenario: all that an asset-liability model may know of it. */
export interface YearEnd {
  /** Brings an amount paid now back to today. */
  readonly deflator: Vec;
  /** What 1 invested a year ago has become, with its income. */
  readonly equityReturn: Vec;
  readonly propertyReturn: Vec;
  /** The level of prices over what was expected today, where the scenarios have inflation. */
  readonly unexpectedInflation?: Vec;
  /** The price now of 1 paid in `term` years, from 1 up. */
  zeroCoupon(term: Subscript): Vec;
}

/** A scenario is a table with a row for each year end, from the first, and these columns. */
export const COLUMN = { deflator: 0, equityReturn: 1, propertyReturn: 2, zeroCouponAfter: 2 } as const;

export interface ScenarioShape {
  /** For each year end, the longest zero-coupon price that will be read. */
  readonly longestTerms: readonly number[];
  /** Whether a last column holds unexpected inflation. */
  readonly hasInflation?: boolean;
}

export function rowsAndColumns({ longestTerms, hasInflation }: ScenarioShape): [number, number] {
  return [longestTerms.length, COLUMN.zeroCouponAfter + Math.max(...longestTerms) + (hasInflation ? 2 : 1)];
}

export function inflationColumn(shape: ScenarioShape): number | undefined {
  return shape.hasInflation ? rowsAndColumns(shape)[1] - 1 : undefined;
}

/**
 * A scenario is the product of two tables: what the curve implies, which is the same on all paths, and each path's
 * deviation from it. One table of deviations thus serves many curves, and no exponential is left in a projection.
 */
export function yearEndOf(forwards: Table, deviations: Table, year: Index, shape: ScenarioShape): YearEnd {
  const inflation = inflationColumn(shape);
  const at = (column: Subscript): Vec => deviations.at(year, column).mul(forwards.at(year, column));
  return {
    deflator: at(COLUMN.deflator),
    equityReturn: at(COLUMN.equityReturn),
    propertyReturn: at(COLUMN.propertyReturn),
    unexpectedInflation: inflation === undefined ? undefined : deviations.at(year, inflation),
    zeroCoupon: (term) =>
      at(typeof term === 'number' ? term + COLUMN.zeroCouponAfter : term.plus(COLUMN.zeroCouponAfter)),
  };
}

/** The scenario without volatility, from the discount factors of years 0, 1, 2 and so on. */
export function forwardScenario(shape: ScenarioShape, discountFactors: ArrayLike<number>): Float64Array {
  const [rows, columns] = rowsAndColumns(shape);
  const table = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const [first, year] = [row * columns, row + 1];
    const riskFreeReturn = discountFactors[year - 1] / discountFactors[year];
    table[first + COLUMN.deflator] = discountFactors[year];
    table[first + COLUMN.equityReturn] = riskFreeReturn;
    table[first + COLUMN.propertyReturn] = riskFreeReturn;
    for (let term = 1; term <= shape.longestTerms[row]; term++) {
      table[first + COLUMN.zeroCouponAfter + term] = discountFactors[year + term] / discountFactors[year];
    }
  }
  return table;
}

/** The yearly coupon of a bond that is worth its nominal. */
export function parRate(market: YearEnd, term: number): Vec {
  const prices = Array.from({ length: term }, (_, i) => market.zeroCoupon(i + 1));
  const annuity = prices.reduce((sum, price) => sum.add(price));
  return prices[term - 1].complement().div(annuity);
}

/** One scenario, at year ends from 1. */
export interface MarketPath {
  deflator(year: number): number;
  /** What 1 invested today has become, with its income. An index that is absent earns what cash does. */
  readonly equity?: (year: number) => number;
  readonly property?: (year: number) => number;
  readonly unexpectedInflation?: (year: number) => number;
  /** Zero-coupon prices, by term. */
  curve(year: number): (term: number) => number;
}

/** One path's deviations from the forward scenario after another's. Each path is read before the next is asked for. */
export function deviationsOfPaths(
  pathAt: (path: number) => MarketPath,
  { first, end }: Span,
  shape: ScenarioShape,
  forwards: Float64Array,
): Float64Array {
  const [rows, columns] = rowsAndColumns(shape);
  const inflation = inflationColumn(shape);
  const deviations = new Float64Array((end - first) * rows * columns);
  for (let path = first; path < end; path++) {
    const { deflator, equity, property, unexpectedInflation, curve } = pathAt(path);
    for (let row = 0, year = 1; row < rows; row++, year++) {
      const set = (column: number, value: number): void => {
        deviations[((path - first) * rows + row) * columns + column] = value / forwards[row * columns + column];
      };
      const growthOf = (level: MarketPath['deflator']): number => level(year) / (year === 1 ? 1 : level(year - 1));
      set(COLUMN.deflator, deflator(year));
      set(COLUMN.equityReturn, equity ? growthOf(equity) : 1 / growthOf(deflator));
      set(COLUMN.propertyReturn, property ? growthOf(property) : 1 / growthOf(deflator));
      if (inflation !== undefined)
        deviations[((path - first) * rows + row) * columns + inflation] = unexpectedInflation?.(year) ?? 1;
      const priceOf = curve(year);
      for (let term = 1; term <= shape.longestTerms[row]; term++) set(COLUMN.zeroCouponAfter + term, priceOf(term));
    }
  }
  return deviations;
}
