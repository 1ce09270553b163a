import { exp } from '@tailgrid/numerics';
import type { NormalLaw } from '../scenarios/model.ts';
import type { Term } from './term.ts';

/** A polynomial in one cell, highest power first. It has an even number of coefficients. */
export interface Series {
  readonly cell: number;
  readonly coefficients: readonly number[];
}

/** In standard deviations: one path in 1e18 goes further, and loses only a digit or two. */
const REACH = 9;
const TRUNCATION = 1e-14;
/** Past this, the series of exp(-x) loses digits. */
const MOST_EXPONENT = 6;
/** An exponential costs about as much as this many coefficients. */
const COEFFICIENTS_PER_EXPONENTIAL = 14;

/**
 * Under a one-factor model, all the fixed flows of a book are exponentials of one small number. Their sum is then
 * one Taylor series, taken as far as rounding can tell, whose cost does not grow with the number of flows.
 */
export function collapsed(
  terms: readonly Term[],
  lawOf: (cell: number) => NormalLaw | undefined,
): { series: Series[]; rest: Term[] } {
  const rest: Term[] = [];
  const groups = new Map<number, { terms: Term[]; exponent: number }>();
  for (const term of terms) {
    const { cells, loadings } = term.logPrice;
    const law = cells.length === 1 && !term.score ? lawOf(cells[0]) : undefined;
    const exponent = law ? Math.abs(loadings[0]) * (Math.abs(law.mean) + REACH * law.deviation) : Infinity;
    if (exponent > MOST_EXPONENT) {
      rest.push(term);
      continue;
    }
    const group = groups.get(cells[0]) ?? { terms: [], exponent };
    group.terms.push(term);
    group.exponent = Math.max(group.exponent, exponent);
    groups.set(cells[0], group);
  }
  const series: Series[] = [];
  for (const [cell, group] of groups) {
    const length = lengthFor(group.exponent);
    if (length > COEFFICIENTS_PER_EXPONENTIAL * group.terms.length) rest.push(...group.terms);
    else series.push({ cell, coefficients: coefficientsOf(group.terms, length) });
  }
  return { series, rest };
}

function lengthFor(exponent: number): number {
  let length = 1;
  for (let next = exponent; next > TRUNCATION; next *= exponent / length) length++;
  return length + (length % 2);
}

function coefficientsOf(terms: readonly Term[], length: number): number[] {
  const moments = new Float64Array(length);
  for (const { amount, logPrice } of terms) {
    const loading = logPrice.loadings[0];
    let part = amount * exp(logPrice.constant);
    for (let power = 0; power < length; power++, part *= loading) moments[power] += part;
  }
  let factorial = 1;
  return Array.from(moments, (moment, power) => {
    factorial *= Math.max(power, 1);
    return moment / factorial;
  }).reverse();
}
