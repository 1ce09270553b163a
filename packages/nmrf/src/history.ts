import type { Window } from '@tailgrid/market/dates';
import { countUpTo } from '@tailgrid/market/dates';
import { log } from '@tailgrid/numerics';
import { RULES } from './rules.ts';

const { days: TEN, mostDaysPastPeriod } = RULES.returns;

export type ShockType = 'absolute' | 'relative' | 'log';

/** Figures of ten days, by the business day on which each starts. */
export interface ByStart {
  readonly starts: ArrayLike<number>;
  readonly values: Float64Array;
}

/** A factor's observations up to the reference date, on rising business days. */
export class History {
  readonly days: Int32Array;
  readonly values: ArrayLike<number>;
  readonly #type: ShockType;
  /** Each observation's return if no window cuts it short: a search asks for it in fifty windows. */
  #unbounded?: { readonly endDays: Int32Array; readonly returns: Float64Array };

  constructor(days: Int32Array, values: ArrayLike<number>, type: ShockType) {
    const stumble = days.findIndex((day, i) => day <= days[i - 1]);
    if (stumble >= 0) throw new RangeError(`days must rise, and ${days[stumble]} follows ${days[stumble - 1]}`);
    this.days = days;
    this.values = values;
    this.#type = type;
  }

  /** Every observation in a window but the last starts one return. */
  returnCountIn({ first, last }: Window): number {
    return Math.max(0, countUpTo(this.days, last) - countUpTo(this.days, first - 1) - 1);
  }

  /** Ten-day returns (Article 7). */
  returnsIn(window: Window): ByStart {
    const { endDays, returns } = this.#unboundedReturns();
    const first = countUpTo(this.days, window.first - 1);
    const end = first + this.returnCountIn(window);
    const lastDay = window.last + mostDaysPastPeriod;
    const values = returns.slice(first, end);
    for (let i = first; i < end; i++)
      if (endDays[i] > lastDay) values[i - first] = this.#between(i, this.endOf(i, lastDay));
    return { starts: this.days.subarray(first, end), values };
  }

  /** The later observation whose gap g minimises |10/g - 1|. Of two that tie, the longer. */
  endOf(start: number, lastDay: number): number {
    const { days } = this;
    let end = start + 1;
    while (days[end] - days[start] < TEN && days[end + 1] <= lastDay) end++;
    const [shorter, longer] = [days[end - 1] - days[start], days[end] - days[start]];
    return (TEN - shorter) * longer < Math.abs(TEN - longer) * shorter ? end - 1 : end;
  }

  #between(start: number, end: number): number {
    const [from, to] = [this.values[start], this.values[end]];
    const change = this.#type === 'absolute' ? to - from : this.#type === 'relative' ? to / from - 1 : log(to / from);
    return change * Math.sqrt(TEN / (this.days[end] - this.days[start]));
  }

  #unboundedReturns(): { readonly endDays: Int32Array; readonly returns: Float64Array } {
    if (this.#unbounded) return this.#unbounded;
    const count = Math.max(0, this.days.length - 1);
    const [endDays, returns] = [new Int32Array(count), new Float64Array(count)];
    for (let start = 0; start < count; start++) {
      const end = this.endOf(start, this.days[count]);
      endDays[start] = this.days[end];
      returns[start] = this.#between(start, end);
    }
    this.#unbounded = { endDays, returns };
    return this.#unbounded;
  }
}

/** Each series' figures on the starts that all of them have. */
export function onCommonStarts(all: readonly ByStart[]): Float64Array[] {
  const placeIn = ({ starts }: ByStart, start: number): number => countUpTo(starts, start) - 1;
  const common = Array.from(all[0].starts).filter((start) =>
    all.every((one) => one.starts[placeIn(one, start)] === start),
  );
  return all.map((one) => Float64Array.from(common, (start) => one.values[placeIn(one, start)]));
}

/** Position by position. */
export function summed(all: readonly Float64Array[], length: number = all[0].length): Float64Array {
  const total = new Float64Array(length);
  for (const values of all) for (let i = 0; i < length; i++) total[i] += values[i];
  return total;
}
