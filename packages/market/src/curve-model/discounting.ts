import type { CurveModel } from '@tailgrid/contracts';
import { exp, expm1, log, log1p } from '@tailgrid/numerics';

/** Simple deposit rates up to a year and annual swap rates beyond, or continuously compounded zero rates. */
type Quotes = 'par' | 'zero';

/** Swap rates that rise steeply enough have no positive discount factor. This share of the year before's stands in. */
const LEAST_YEARLY_DISCOUNT = 0.01;

/** Where a point lies among rising nodes: its value is that at `left`, plus `share` of the way to the next. */
interface Between {
  readonly left: number;
  readonly share: number;
}

/** Past either end, the share is outside 0 to 1. */
export function between(nodes: readonly number[], point: number): Between {
  const left = Math.max(
    0,
    Math.min(
      nodes.findLastIndex((node) => node <= point),
      nodes.length - 2,
    ),
  );
  return { left, share: nodes.length < 2 ? 0 : (point - nodes[left]) / (nodes[left + 1] - nodes[left]) };
}

export function interpolated(values: ArrayLike<number>, { left, share }: Between): number {
  return share === 0 ? values[left] : values[left] + share * (values[left + 1] - values[left]);
}

/** Flat past either end. */
export function within(nodes: readonly number[], point: number): Between {
  return between(nodes, Math.min(Math.max(point, nodes[0]), nodes[nodes.length - 1]));
}

/** A curve's rates at some tenors. A swap whose tenor is not a whole number of years has a short first period. */
export function quotedRates(
  tenors: readonly number[],
  quotes: Quotes,
  logDiscount: (term: number) => number,
): number[] {
  return tenors.map((tenor) => {
    if (quotes === 'zero') return -logDiscount(tenor) / tenor;
    let annuity = 0;
    for (let payment = tenor; payment > 0; payment--) annuity += Math.min(payment, 1) * exp(logDiscount(payment));
    return -expm1(logDiscount(tenor)) / annuity;
  });
}

/** Turns the rates at a model's tenors into the logarithms of discount factors, which are linear between its terms. */
export class Bootstrap {
  /** From 0. */
  readonly terms: readonly number[];
  readonly #quotes: Quotes;
  readonly #places: readonly Between[];

  constructor(tenors: readonly number[], quotes: Quotes) {
    const last = tenors[tenors.length - 1];
    const years = Array.from({ length: last < 1 ? 0 : Math.ceil(last) }, (_, i) => i + 1);
    this.terms = [0, ...(quotes === 'zero' ? tenors : [...tenors.filter((tenor) => tenor < 1), ...years])];
    this.#quotes = quotes;
    this.#places = this.terms.map((term) => within(tenors, term));
  }

  /** Writes one value for each of `terms`. */
  logDiscounts(rates: ArrayLike<number>, out: Float64Array): void {
    let [annuity, discount] = [0, 1];
    out[0] = 0;
    for (let i = 1; i < this.terms.length; i++) {
      const [term, rate] = [this.terms[i], interpolated(rates, this.#places[i])];
      if (this.#quotes === 'zero') out[i] = -rate * term;
      else if (term < 1) out[i] = -log1p(rate * term);
      else {
        discount = Math.max((1 - rate * annuity) / (1 + rate), LEAST_YEARLY_DISCOUNT * discount);
        annuity += discount;
        out[i] = log(discount);
      }
    }
  }
}

/** The rates when the factors have moved this far from today. With no move they are today's, misfit included. */
export function movedRates(
  { factors, shift }: CurveModel,
  today: readonly number[],
  moves: ArrayLike<number>,
  out: Float64Array,
): void {
  for (let i = 0; i < today.length; i++) {
    let move = 0;
    for (let k = 0; k < factors.length; k++) move += factors[k].axis[i] * moves[k];
    out[i] = (today[i] + shift) * exp(move) - shift;
  }
}
