import { type AfterQuarterEnd, InvalidInput, type Timing } from '@tailgrid/contracts';
import { type Alarm, messageOf } from '@tailgrid/queue';
import { type CronExpression, CronExpressionParser } from 'cron-parser';
import { z } from 'zod';
import { WallClock } from './wall-clock.ts';

const HOURS_A_DAY = 24;

export const timingSchema: z.ZodType<Timing> = z
  .object({
    cron: z
      .string()
      .max(500)
      .regex(/^\s*\S+(\s+\S+){4}\s*$/, 'must have five fields: minute, hour, day of the month, month, day of the week')
      // The parser would draw a value at random, and another on each coordinator.
      .refine((cron) => !/\bH\b/i.test(cron), 'must not use H')
      .optional(),
    afterQuarterEnd: z
      .object({
        businessDay: z.int().min(1).max(60),
        time: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be HH:MM, from 00:00 to 23:59'),
        holidays: z.array(z.iso.date('must be a date, as YYYY-MM-DD')).max(1000),
      })
      .optional(),
    timeZone: z.string().refine(isTimeZone, 'must be the name of a time zone, such as Europe/Paris or UTC'),
  })
  .refine(
    ({ cron, afterQuarterEnd }) => (cron === undefined) !== (afterQuarterEnd === undefined),
    'must have either cron or afterQuarterEnd',
  );

/** Abbreviations are refused: BST would be taken for Bangladesh. */
function isTimeZone(timeZone: string): boolean {
  try {
    return /^UTC$|^[a-z]+\//i.test(timeZone) && Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** A cron pattern that matches every slot. Business days are beyond cron, so theirs matches every day. */
export function alarmOf({ cron, afterQuarterEnd, timeZone }: Timing): Alarm {
  return { cron: afterQuarterEnd ? dailyAt(afterQuarterEnd.time) : (cron as string), timeZone };
}

/** The first slot strictly after a time. Both are in milliseconds since 1970. */
export function slotAfter(timing: Timing, afterMs: number): number {
  const { afterQuarterEnd: rule, timeZone } = timing;
  if (!rule) return matchAfter(alarmOf(timing), afterMs);
  return slotIn(quarterAfter(afterMs, rule, timeZone), rule, timeZone);
}

/**
 * What a new timing makes of the next slot of an old one, if both go by quarters: the same quarter's slot, even if
 * that has passed. Counting from now could run a quarter twice, or not at all.
 */
export function movedSlot(slotMs: number, from: Timing, to: Timing): number | undefined {
  if (!(from.afterQuarterEnd && to.afterQuarterEnd)) return undefined;
  return slotIn(quarterAfter(slotMs - 1, from.afterQuarterEnd, from.timeZone), to.afterQuarterEnd, to.timeZone);
}

export function slotsAfter(timing: Timing, afterMs: number, count: number): number[] {
  const slots: number[] = [];
  while (slots.length < count) slots.push(slotAfter(timing, slots.at(-1) ?? afterMs));
  return slots;
}

/** A list of holidays that has run out moves slots in silence, so the year of each slot must have one. */
export function warningsAbout({ afterQuarterEnd, timeZone }: Timing, slots: readonly number[]): string[] {
  if (!afterQuarterEnd) return [];
  const { holidays } = afterQuarterEnd;
  const { format: yearOf } = new Intl.DateTimeFormat('en', { timeZone, year: 'numeric' });
  const bare = [...new Set(slots.map(yearOf))].filter((year) => !holidays.some((day) => day.startsWith(year)));
  return bare.length > 0 ? [`no holiday is listed for ${bare.join(', ')}, so every weekday then is counted`] : [];
}

function quarterAfter(afterMs: number, rule: AfterQuarterEnd, timeZone: string): number {
  const after = new Date(afterMs);
  let quarter = 4 * after.getUTCFullYear() + Math.floor(after.getUTCMonth() / 3);
  // Holidays can push a quarter's day into a later quarter.
  while (slotIn(quarter, rule, timeZone) > afterMs) quarter--;
  while (slotIn(quarter, rule, timeZone) <= afterMs) quarter++;
  return quarter;
}

function slotIn(quarter: number, rule: AfterQuarterEnd, timeZone: string): number {
  const [hour, minute] = rule.time.split(':').map(Number);
  return new WallClock(timeZone).momentOf(businessDayOf(quarter, rule).setUTCHours(hour, minute));
}

/** Counts from the first day of a quarter, which is numbered from year 0. The date is held as midnight in UTC. */
function businessDayOf(quarter: number, { businessDay, holidays }: AfterQuarterEnd): Date {
  const closed = new Set(holidays);
  const day = new Date(Date.UTC(Math.floor(quarter / 4), 3 * (quarter % 4), 0));
  for (let counted = 0; counted < businessDay; ) {
    day.setUTCDate(day.getUTCDate() + 1);
    const weekend = day.getUTCDay() === 0 || day.getUTCDay() === 6;
    if (!weekend && !closed.has(day.toISOString().slice(0, 10))) counted++;
  }
  return day;
}

function dailyAt(time: string): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute} ${hour} * * *`;
}

function matchAfter({ cron, timeZone }: Alarm, afterMs: number): number {
  const matchesAfter = (ms: number, tz: string): CronExpression =>
    CronExpressionParser.parse(cron, { tz, currentDate: new Date(ms) });
  try {
    const local = matchesAfter(afterMs, timeZone);
    if (local.fields.hour.values.length === HOURS_A_DAY) return local.next().getTime();

    // Around a change of the clocks the parser can drop a match or repeat one, so it is asked for wall times alone.
    const clock = new WallClock(timeZone);
    const wallTimes = matchesAfter(afterMs + Math.min(...clock.offsetsAround(afterMs)), 'UTC');
    for (let first = Number.POSITIVE_INFINITY; ; ) {
      const wallMs = wallTimes.next().getTime();
      if (wallMs - Math.max(...clock.offsetsAround(wallMs)) >= first) return first;
      const moment = clock.momentOf(wallMs);
      if (moment > afterMs) first = Math.min(first, moment);
    }
  } catch (error) {
    throw new InvalidInput({ path: ['timing', 'cron'], message: `gives no time (${messageOf(error)})` });
  }
}
