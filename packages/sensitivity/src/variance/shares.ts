import { shapleyValues } from '@tailgrid/numerics';
import type { Found } from '../analysis.ts';
import { range } from '../columns.ts';
import type { Estimated } from '../intervals.ts';
import { everyInput, type Subset } from '../sweep/design.ts';

/** The variance that is left, on average, when every input but those of a subset is known. */
export type VarianceLeft = (unknown: Subset) => number;

/** What a part of the variance is owed to: one input, or for `sobol-pair` two together. */
export interface Share {
  readonly method: 'sobol-first' | 'sobol-total' | 'sobol-pair' | 'shapley';
  readonly input: number;
  readonly other?: number;
}

export function sharesWanted(methods: readonly string[], inputs: number, withPairs: boolean): Share[] {
  const each = (method: Share['method']): Share[] => range(inputs).map((input) => ({ method, input }));
  const pairs = each('sobol-pair').flatMap((share) =>
    range(inputs)
      .slice(share.input + 1)
      .map((other) => ({ ...share, other })),
  );
  return [
    ...(methods.includes('sobol') ? [...each('sobol-first'), ...each('sobol-total'), ...(withPairs ? pairs : [])] : []),
    ...(methods.includes('shapley') ? each('shapley') : []),
  ];
}

/** The whole variance, and then each share's part of it. Both are linear in `left`. */
export function partsOfVariance(shares: readonly Share[], inputs: number, left: VarianceLeft): number[] {
  const all = everyInput(inputs);
  const explainedBy = (known: Subset): number => left(all) - left(all ^ known);
  const effects = shares.some(({ method }) => method === 'shapley') ? shapleyValues(range(all + 1).map(left)) : [];
  const partOf = ({ method, input, other = input }: Share): number => {
    const [one, two] = [1 << input, 1 << other];
    if (method === 'shapley') return effects[input];
    if (method === 'sobol-total') return left(one) - left(0);
    if (method === 'sobol-first') return explainedBy(one);
    return explainedBy(one | two) - explainedBy(one) - explainedBy(two);
  };
  return [left(all), ...shares.map(partOf)];
}

export function ratiosOf([variance, ...parts]: readonly number[]): number[] {
  return parts.map((part) => part / variance);
}

export function foundShares(
  output: string,
  names: readonly string[],
  shares: readonly Share[],
  estimates: readonly Estimated[],
): Required<Pick<Found, 'indices' | 'interactions'>> {
  const found = shares.map(({ method, input, other }, i) => ({
    method,
    other,
    rest: { output, input: names[input], ...estimates[i] },
  }));
  return {
    indices: found.flatMap(({ method, other, rest }) => (other === undefined ? { ...rest, method } : [])),
    interactions: found.flatMap(({ other, rest }) => (other === undefined ? [] : { ...rest, other: names[other] })),
  };
}
