import { countUpTo, dateOf, dateText, FIRST_DATE, isWeekend } from './dates.ts';

/** Business days, by their numbers. Both ends are included. */
export interface Window {
  readonly first: number;
  readonly last: number;
}

export interface Period {
  readonly from: string;
  readonly to: string;
}

/** The number of the last weekday on or before a date. The first date is a Monday, and has the number 0. */
function weekdayUpTo(date: number): number {
  const elapsed = date - FIRST_DATE;
  return 5 * Math.floor(elapsed / 7) + Math.min(elapsed % 7, 4);
}

/** Numbers the business days: the weekdays that are not holidays. Here a "day" is such a number, and a "date" is not. */
export class Calendar {
  /** Those on weekdays, in order. */
  readonly #holidays: Int32Array;
  /** By holiday: the first business day after it. */
  readonly #daysAfter: Int32Array;

  constructor(holidays: readonly string[]) {
    this.#holidays = Int32Array.from(new Set(holidays), dateOf)
      .filter((date) => !isWeekend(date))
      .sort();
    this.#daysAfter = this.#holidays.map((date, earlier) => weekdayUpTo(date) - earlier);
  }

  isBusinessDay(date: number): boolean {
    return !isWeekend(date) && this.#holidays[countUpTo(this.#holidays, date) - 1] !== date;
  }

  /** The last business day on or before a date. */
  dayUpTo(date: number): number {
    return weekdayUpTo(date) - countUpTo(this.#holidays, date);
  }

  /** The first business day on or after a date. */
  dayFrom(date: number): number {
    return this.dayUpTo(date) + Number(!this.isBusinessDay(date));
  }

  dateOf(day: number): number {
    const weekday = day + countUpTo(this.#daysAfter, day);
    return FIRST_DATE + 7 * Math.floor(weekday / 5) + (weekday % 5);
  }

  windowOf({ from, to }: Period): Window {
    return { first: this.dayFrom(dateOf(from)), last: this.dayUpTo(dateOf(to)) };
  }

  periodOf({ first, last }: Window): Period {
    return { from: dateText(this.dateOf(first)), to: dateText(this.dateOf(last)) };
  }
}
