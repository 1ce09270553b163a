import { dateOf } from '@tailgrid/market/dates';
import { scheduledTimesOf } from '../models/scheduled-days.ts';
import { eachRow, refusal } from '../refusal.ts';
import type { ExposureRequest } from '../settings.ts';
import { DAYS_A_YEAR, tidy, timeline } from '../time.ts';
import { type Book, endOf, type NettingSet, type Position } from './book.ts';
import { closedOutAt } from './margin.ts';

export const MOST_EVENTS = 250;

export interface Grid {
  /** From 0. */
  readonly times: readonly number[];
  /** Whether the default grid had to leave the trades' own dates out. */
  readonly isThinned: boolean;
}

/** By default monthly for a year, then quarterly, with each payment, exercise and break, and the day before it. */
export function gridOf(request: ExposureRequest, book: Book): Grid {
  const { times, dates } = request;
  const dated = eachRow('dates', dates, (date) => {
    const time = book.today.clock.timeOf(dateOf(date), []);
    if (time < 0) throw refusal([], 'is before market.asOf');
    return time;
  });
  if (times.length + dates.length > 0) return { times: timeline([0, ...times.map(tidy), ...dated]), isThinned: false };

  const positions = [...book.positions.values()];
  const horizon = endOf(positions);
  const months = Array.from({ length: Math.ceil(12 * horizon) }, (_, month) => month);
  const regular = months.filter((month) => month < 12 || month % 3 === 0).map((month) => tidy(month / 12));
  const ends = timeline(positions.map(({ end }) => end));
  const all = timeline(positions.flatMap(eventsOf));
  const events = [all, ends].find(({ length }) => length <= MOST_EVENTS) ?? [horizon];
  const kept = new Set(events);
  const closings = book.nettingSets.flatMap((set) => closingsOf(set, kept));
  const eves = [...events, ...closings].map((time) => Math.max(dayBefore(time), 0));
  return {
    times: timeline([0, ...regular, ...events, ...closings, ...eves, ...scheduledTimesOf(request, book)]),
    isThinned: events !== all,
  };
}

const eventsOf = ({ contract, end }: Position): number[] => [...contract.events.filter((time) => time < end), end];

/**
 * Collateral takes a close-out period to follow a payment, or to correct the opening balance. Exposure jumps for that
 * long, and averages over time need a point at the end of the jump to give it its weight.
 */
function closingsOf({ margin, positions }: NettingSet, events: ReadonlySet<number>): number[] {
  if (!margin) return [];
  const own = positions.flatMap(eventsOf).filter((time) => events.has(time));
  return timeline([0, ...own]).map((time) => closedOutAt(margin, time));
}

/** A time that is a whole number of days stays one, whatever its rounding. */
function dayBefore(time: number): number {
  const days = time * DAYS_A_YEAR;
  return tidy(((Math.abs(days - Math.round(days)) < 1e-6 ? Math.round(days) : days) - 1) / DAYS_A_YEAR);
}
