import type { Calendar } from './calendar.ts';
import { addMonths, endOfMonth } from './dates.ts';

export const ROLLS = ['modifiedFollowing', 'following', 'preceding', 'unadjusted'] as const;

/** Where a date goes that is not a business day. */
export type Roll = (typeof ROLLS)[number];

export function rolled(date: number, roll: Roll, calendar: Calendar): number {
  if (roll === 'unadjusted' || calendar.isBusinessDay(date)) return date;
  const following = calendar.dateOf(calendar.dayFrom(date));
  const goesBack = roll === 'preceding' || (roll === 'modifiedFollowing' && following > endOfMonth(date));
  return goesBack ? calendar.dateOf(calendar.dayUpTo(date)) : following;
}

export interface ScheduleRule {
  readonly start: number;
  readonly end: number;
  readonly months: number;
  readonly calendar: Calendar;
  readonly roll: Roll;
  /** Which period is the short one, if they do not come out even. Dates are counted from the other end. */
  readonly stub: 'first' | 'last';
  /** Counting from a month's last day gives the last day of each month. */
  readonly endOfMonth: boolean;
}

/** The bounds of the periods, rolled, from the start to the end. */
export function scheduleOf(rule: ScheduleRule): number[] {
  const { start, end, months } = rule;
  const [anchor, stride] = rule.stub === 'first' ? [end, -months] : [start, months];
  const atMonthEnd = rule.endOfMonth && anchor === endOfMonth(anchor);
  const dates = [start, end];
  for (let period = 1; ; period++) {
    const counted = addMonths(anchor, period * stride);
    const date = atMonthEnd ? endOfMonth(counted) : counted;
    if (date <= start || date >= end) break;
    dates.push(date);
  }
  return [...new Set(dates.map((date) => rolled(date, rule.roll, rule.calendar)))].sort((a, b) => a - b);
}
