import type { Window } from '@tailgrid/market/dates';
import { dateOf } from '@tailgrid/market/dates';
import { groupedBy } from '@tailgrid/numerics';
import type { Book, Unit } from './book.ts';
import type { RiskClass } from './rules.ts';
import { type NmrfRequest, stressSearchFields } from './settings.ts';

const USUAL_SEARCH = stressSearchFields.parse({});

/** The units of one risk class, and the windows among which their stress period is chosen. */
export interface Candidates {
  readonly riskClass?: RiskClass;
  readonly units: readonly Unit[];
  /** "undated": no charge of the class depends on a date, and the one window means nothing. */
  readonly kind: 'searched' | 'given' | 'undated';
  readonly windows: readonly Window[];
}

export const searchOf = ({ stressSearch }: NmrfRequest): typeof USUAL_SEARCH => stressSearch ?? USUAL_SEARCH;

export function candidatesOf(book: Book): Candidates[] {
  const { request, calendar, referenceDay } = book;
  const { from, windowDays, stepDays } = searchOf(request);
  return [...groupedBy(book.units, ({ riskClass }) => riskClass)].map(([riskClass, units]) => {
    const firstObserved = firstDayOf(units, book);
    if (firstObserved === Infinity) return { riskClass, units, kind: 'undated', windows: [{ first: 0, last: 0 }] };
    if (request.stressPeriod)
      return { riskClass, units, kind: 'given', windows: [calendar.windowOf(request.stressPeriod)] };
    const first = Math.min(from ? calendar.dayFrom(dateOf(from)) : firstObserved, referenceDay);
    const last = Math.min(first + windowDays - 1, referenceDay);
    const count = Math.floor((referenceDay - last) / stepDays) + 1;
    return { riskClass, units, kind: 'searched', windows: slidingWindows({ first, last }, count, stepDays) };
  });
}

export function slidingWindows({ first, last }: Window, count: number, stepDays: number): Window[] {
  return Array.from({ length: count }, (_, i) => ({ first: first + i * stepDays, last: last + i * stepDays }));
}

/** Of the observations that these units' charges may rest on; infinite if there are none. */
export function firstDayOf(units: readonly Unit[], book: Book): number {
  return units
    .filter(({ method }) => method !== 'supervisory')
    .flatMap(({ factors }) => factors)
    .flatMap(({ input }) => (input.similarTo ? [input, book.factorNamed(input.similarTo).input] : [input]))
    .flatMap(({ observations }) => observations?.dates[0] ?? [])
    .reduce((first, date) => Math.min(first, book.calendar.dayUpTo(date)), Infinity);
}
