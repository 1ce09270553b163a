import { holdOut, type Sample } from '@tailgrid/learning';
import { countUpTo } from '@tailgrid/market/dates';
import type { Book } from '../book.ts';
import type { Factor } from '../factor.ts';
import type { History } from '../history.ts';
import { impliedVolatilityBp, type SwaptionTerms, swaptionPrice } from '../losses/swaption.ts';
import type { ProxySettings } from '../settings.ts';
import type { ProxyPlan } from './plan.ts';

const PERCENT = 100;

/** A series' value on a day; nothing before its first observation or after its last. */
export function filledAt(
  { days, values }: Pick<History, 'days' | 'values'>,
  day: number,
  fill: ProxySettings['fill'],
): number | undefined {
  const before = countUpTo(days, day) - 1;
  if (days[before] === day) return values[before];
  if (before < 0 || before === days.length - 1) return undefined;
  if (fill === 'carryForward') return values[before];
  const share = (day - days[before]) / (days[before + 1] - days[before]);
  return values[before] + share * (values[before + 1] - values[before]);
}

/**
 * What one factor's models learn from. A swaption volatility with an annuity is quoted as its price at the money, in
 * percent of the notional; any other factor as its value.
 */
export class Design {
  readonly plan: ProxyPlan;
  /** The observed days, in order. */
  readonly observed: Sample;
  readonly training: Sample;
  readonly test: Sample;
  readonly #book: Book;

  constructor(plan: ProxyPlan, book: Book) {
    const { factor, window, observedDays, testDays } = plan;
    this.plan = plan;
    this.#book = book;
    const { days, values } = factor.history as History;
    const first = countUpTo(days, window.first - 1);
    const observed = [...days.subarray(first, first + observedDays)];
    this.observed = {
      points: observed.map((day) => this.featuresOn(day)),
      values: observed.map((day, i) => this.quoteOf(values[first + i], day)),
    };
    const { kept, held } = holdOut(this.observed, { first: observedDays - testDays, end: observedDays });
    this.training = kept;
    this.test = held;
  }

  featuresOn(day: number): Float64Array {
    const { sources, stressFlag } = this.plan;
    const features = sources.map((source) => this.quoteOf(this.#filled(source, day), day, source));
    if (!stressFlag) return Float64Array.from(features);
    const { first, last } = this.#book.calendar.windowOf(stressFlag);
    return Float64Array.of(...features, Number(day >= first && day <= last));
  }

  quoteOf(value: number, day: number, factor: Factor = this.plan.factor): number {
    const terms = this.#termsOf(factor, day);
    return terms ? PERCENT * swaptionPrice(terms, value) : value;
  }

  /** The inverse of `quoteOf`. Both are linear, so it converts errors too. */
  valueAt(quote: number, day: number): number {
    const terms = this.#termsOf(this.plan.factor, day);
    return terms ? impliedVolatilityBp(terms, quote / PERCENT) : quote;
  }

  #termsOf({ input: { annuityFactor, maturity } }: Factor, day: number): SwaptionTerms | undefined {
    if (annuityFactor === undefined) return undefined;
    return {
      annuity: this.#filled(this.#book.factorNamed(annuityFactor), day),
      expiry: maturity as number,
      moneyness: 0,
    };
  }

  #filled({ history }: Factor, day: number): number {
    return filledAt(history as History, day, this.plan.settings.fill) as number;
  }
}
