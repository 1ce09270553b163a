import { type AfterQuarterEnd, InvalidInput, type Timing } from '@tailgrid/contracts';
import { type Alarm, messageOf } from '@tailgrid/queue';
import { CronExpressionParser } from 'cron-parser';
import { z } from 'zod';

const DAY_MS = 86_400_000;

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

function isTimeZone(timeZone: string): boolean {
  try {
    return /^[a-z]/i.test(timeZone) && Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** A cron pattern that matches every slot. Business days are beyond cron, so theirs matches every day. */
export function alarmOf({ cron, afterQuarterEnd, timeZone }: Timing): Alarm {
  return { cron: afterQuarterEnd ? cronAt(afterQuarterEnd.time, '* *') : (cron as string), timeZone };
}

/** The first slot strictly after a time. Both are in milliseconds since 1970. */
export function slotAfter(timing: Timing, afterMs: number): number {
  const { afterQuarterEnd: rule, timeZone } = timing;
  if (!rule) return matchAfter(alarmOf(timing), afterMs);
  const slotIn = (quarter: number): number => {
    const day = businessDayOf(quarter, rule);
    const cron = cronAt(rule.time, `${day.getUTCDate()} ${day.getUTCMonth() + 1}`);
    return matchAfter({ cron, timeZone }, day.getTime() - 2 * DAY_MS);
  };
  const after = new Date(afterMs);
  let quarter = 4 * after.getUTCFullYear() + Math.floor(after.getUTCMonth() / 3);
  // Holidays can push a quarter's day into a later quarter.
  while (slotIn(quarter) > afterMs) quarter--;
  while (slotIn(quarter) <= afterMs) quarter++;
  return slotIn(quarter);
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

function cronAt(time: string, dayAndMonth: string): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute} ${hour} ${dayAndMonth} *`;
}

function matchAfter({ cron, timeZone }: Alarm, afterMs: number): number {
  try {
    return CronExpressionParser.parse(cron, { tz: timeZone, currentDate: new Date(afterMs) })
      .next()
      .getTime();
  } catch (error) {
    throw new InvalidInput({ path: ['timing', 'cron'], message: `gives no time (${messageOf(error)})` });
  }
}
