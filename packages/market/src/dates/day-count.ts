import { dateOfParts, partsOf } from './dates.ts';

function thirtyDayMonths(from: number, to: number, european: boolean): number {
  const [[year1, month1, day1], [year2, month2, day2]] = [partsOf(from), partsOf(to)];
  const last = european || day1 >= 30 ? Math.min(day2, 30) : day2;
  return (360 * (year2 - year1) + 30 * (month2 - month1) + last - Math.min(day1, 30)) / 360;
}

function actualYears(from: number, to: number): number {
  const [[firstYear], [lastYear]] = [partsOf(from), partsOf(to)];
  const elapsed = (date: number, year: number): number =>
    (date - dateOfParts(year, 1, 1)) / (dateOfParts(year + 1, 1, 1) - dateOfParts(year, 1, 1));
  return lastYear - firstYear + elapsed(to, lastYear) - elapsed(from, firstYear);
}

/** As in the 2006 ISDA Definitions, section 4.16. */
const DAY_COUNTS = {
  'act/360': (from, to) => (to - from) / 360,
  'act/365': (from, to) => (to - from) / 365,
  'act/act': actualYears,
  '30/360': (from, to) => thirtyDayMonths(from, to, false),
  '30E/360': (from, to) => thirtyDayMonths(from, to, true),
} satisfies Record<string, (from: number, to: number) => number>;

export type DayCount = keyof typeof DAY_COUNTS;
export const DAY_COUNT_NAMES = Object.keys(DAY_COUNTS) as DayCount[];

export const yearFraction = (dayCount: DayCount, from: number, to: number): number => DAY_COUNTS[dayCount](from, to);
