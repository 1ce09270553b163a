import { type Book, endOf, type NettingSet } from '../book/book.ts';
import type { ExposureRequest } from '../settings.ts';
import { BUSINESS_DAYS_A_YEAR, tidy } from '../time.ts';
import { MOST_SCHEDULE_DAYS, type ScheduleChoice } from './settings.ts';

export const timeOfDay = (day: number): number => tidy(day / BUSINESS_DAYS_A_YEAR);

export const scheduledSetOf = ({ nettingSet }: ScheduleChoice, book: Book): NettingSet | undefined =>
  book.nettingSets.find(({ id }) => id === nettingSet);

/** The last business day on which the set still has a value. */
export const lastDayOf = ({ positions }: NettingSet): number =>
  Math.ceil(endOf(positions) * BUSINESS_DAYS_A_YEAR - 1e-6) - 1;

/**
 * Every business day that a schedule bears on. Exposure climbs from one call to the next, so a sparser grid would see
 * each climb at an arbitrary height, and the days of the calls are not known until the run has begun.
 */
export function scheduledTimesOf({ models }: ExposureRequest, book: Book): number[] {
  const lastDays = models.marginSchedules.map((choice) => {
    const set = scheduledSetOf(choice, book);
    if (!set?.margin) return 0;
    return Math.min((choice.days ?? MOST_SCHEDULE_DAYS) + set.margin.closeOutDays, lastDayOf(set));
  });
  return Array.from({ length: Math.max(0, ...lastDays) }, (_, day) => timeOfDay(day + 1));
}
