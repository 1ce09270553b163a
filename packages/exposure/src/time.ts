import type { Path } from '@tailgrid/contracts';
import { dateOf, dateText } from '@tailgrid/market/dates';
import { refusal } from './refusal.ts';
import { MOST_YEARS } from './settings.ts';

export const BUSINESS_DAYS_A_YEAR = 252;
export const DAYS_A_YEAR = 365;

/** Rounds a time, so that those which should be equal, such as 0.1 + 0.2 and 0.3, are. */
export const tidy = (years: number): number => Math.round(years * 1e10) / 1e10 + 0;

/** A third of a second earlier. */
export const justBefore = (time: number): number => tidy(time - 1e-8);

/** In order, and each once. */
export const timeline = (times: Iterable<number>): number[] => [...new Set(times)].sort((a, b) => a - b);

/** Turns dates into times: actual days from today, over 365. */
export class Clock {
  readonly #today?: number;

  constructor(asOf: string | undefined) {
    this.#today = asOf === undefined ? undefined : dateOf(asOf);
  }

  timeOf(date: number, field: string | Path): number {
    if (this.#today === undefined) throw refusal(field, 'is a date, so market.asOf is required');
    const time = tidy((date - this.#today) / DAYS_A_YEAR);
    if (Math.abs(time) > MOST_YEARS) throw refusal(field, `must be within ${MOST_YEARS} years of market.asOf`);
    return time;
  }

  /** The time that a row gives in one field, or as a date in another. */
  timeIn<Row>(row: Row, timeField: keyof Row & string, dateField: keyof Row & string): number | undefined {
    const [time, date] = [row[timeField] as number | undefined, row[dateField] as string | undefined];
    if (date === undefined) return time === undefined ? undefined : tidy(time);
    if (time !== undefined) throw refusal(dateField, `give this or ${timeField}, not both`);
    return this.timeOf(dateOf(date), dateField);
  }

  requiredTimeIn<Row>(row: Row, timeField: keyof Row & string, dateField: keyof Row & string): number {
    const time = this.timeIn(row, timeField, dateField);
    if (time === undefined) throw refusal(timeField, `is required, or else ${dateField}`);
    return time;
  }

  /** The nearest date, if today's is known. */
  dateAt(time: number): string | undefined {
    return this.#today === undefined ? undefined : dateText(this.#today + Math.round(time * DAYS_A_YEAR));
  }
}
