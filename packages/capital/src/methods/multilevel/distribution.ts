import { noMoments, observe, standardError } from '@tailgrid/numerics';
import { lowest } from '../sampling/lowest.ts';

/** The primaries of one level. Each has one valuation at the first level, and two halves at the others. */
export interface LevelValues {
  readonly weight: number;
  readonly primaries: readonly (readonly number[])[];
}

/** The masses that a primary puts on values. Past the first level: one on its mean, less a half on each of its halves. */
function massesOf([first, second]: readonly number[]): [value: number, mass: number][] {
  if (second === undefined) return [[first, 1]];
  return [
    [(first + second) / 2, 1],
    [first, -0.5],
    [second, -0.5],
  ];
}

/** What a level adds to the chance of ending at or below a value. */
export function contributionAt(
  value: number,
  { weight, primaries }: LevelValues,
): { probability: number; standardError: number } {
  const moments = noMoments(1);
  for (const primary of primaries)
    observe(moments, [weight * massesOf(primary).reduce((total, [at, mass]) => total + (at <= value ? mass : 0), 0)]);
  return { probability: moments.means[0], standardError: standardError(moments, 0) ?? 0 };
}

/** The distribution of own funds as the levels estimate it together. Some masses are negative, so it may dip. */
export class SignedDistribution {
  readonly #values: number[];
  /** The mass up to each value. */
  readonly #cumulative: number[] = [];

  constructor(levels: readonly LevelValues[]) {
    const values: number[] = [];
    const masses: number[] = [];
    for (const { weight, primaries } of levels) {
      for (const [value, mass] of primaries.flatMap(massesOf)) {
        values.push(value);
        masses.push((weight * mass) / primaries.length);
      }
    }
    const order = lowest(values);
    this.#values = order.map((i) => values[i]);
    for (const i of order) this.#cumulative.push((this.#cumulative.at(-1) ?? 0) + masses[i]);
  }

  /** Of the distribution rearranged to rise (Chernozhukov, Fernández-Val and Galichon 2010), so dips do no harm. */
  quantile(probability: number): number {
    return this.#values[0] + this.#integral((chance) => Number(chance < probability * (1 - 1e-9)));
  }

  /** The mean of those quantiles, up to `probability`. */
  tailMean(probability: number): number {
    return this.#values[0] + this.#integral((chance) => Math.min(1, Math.max(0, 1 - chance / probability)));
  }

  #integral(of: (chance: number) => number): number {
    const values = this.#values;
    let total = 0;
    for (let i = 1; i < values.length; i++) total += (values[i] - values[i - 1]) * of(this.#cumulative[i - 1]);
    return total;
  }
}
