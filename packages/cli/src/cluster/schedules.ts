import type { ScheduleSettings } from '@tailgrid/client';
import { InvalidInput, type Submission, type Timing } from '@tailgrid/contracts';
import { printable } from '@tailgrid/report';
import { print } from './display.ts';
import type { ClientFlags } from './options.ts';
import { previewText, scheduleListText, scheduleText } from './schedule-display.ts';
import { withClient } from './session.ts';

interface TimingFlags extends ClientFlags {
  readonly cron?: string;
  readonly businessDay?: number;
  readonly at?: string;
  readonly holidays?: string;
  readonly timeZone?: string;
}

interface SettingFlags extends TimingFlags, Pick<ScheduleSettings, 'missedSlots' | 'priority' | 'webhook'> {
  readonly set?: string[];
}

export async function create(name: string, file: string, flags: SettingFlags): Promise<void> {
  const settings = { ...flags, timing: await timingOf(flags), submission: await submissionOf(file, flags) };
  await withClient(flags, async ({ schedules }) => print(await schedules.create(name, settings), flags, scheduleText));
}

export async function update(name: string, file: string | undefined, flags: SettingFlags): Promise<void> {
  if (file === undefined && flags.set) throw new InvalidInput('--set needs the run file');
  const { cron, businessDay, at, holidays, timeZone, missedSlots, priority, webhook } = flags;
  const given = (...values: unknown[]): boolean => values.some((value) => value !== undefined);
  const retimed = given(cron, businessDay, at, holidays, timeZone);
  if (!retimed && !given(file, missedSlots, priority, webhook)) {
    throw new InvalidInput('give a run file, or a flag that says what to change');
  }
  const submission = file === undefined ? undefined : await submissionOf(file, flags);
  await withClient(flags, async ({ schedules }) => {
    const timing = retimed ? await timingOf(flags, (await schedules.get(name)).timing) : undefined;
    print(await schedules.update(name, { ...flags, timing, submission }), flags, scheduleText);
  });
}

export function preview(
  name: string | undefined,
  flags: TimingFlags & { count: number; after?: string },
): Promise<void> {
  return withClient(flags, async ({ schedules }) => {
    const timing = await timingOf(flags, name === undefined ? undefined : (await schedules.get(name)).timing);
    print(await schedules.preview(timing, flags), flags, (slots) => previewText(slots, timing));
  });
}

export function list(flags: ClientFlags): Promise<void> {
  return withClient(flags, async ({ schedules }) => print(await schedules.list(), flags, scheduleListText));
}

export function show(name: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async ({ schedules }) => print(await schedules.get(name), flags, scheduleText));
}

export function remove(name: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async ({ schedules }) =>
    print(await schedules.delete(name), flags, () => `Deleted the schedule ${name}.`),
  );
}

/** What the flags leave out is taken from `earlier`. */
async function timingOf(flags: TimingFlags, earlier?: Timing): Promise<Timing> {
  const timeZone = flags.timeZone ?? earlier?.timeZone;
  if (timeZone === undefined) throw new InvalidInput('give --time-zone, such as Europe/Paris or UTC');
  if (flags.cron !== undefined) return { cron: flags.cron, timeZone };
  if (earlier && (flags.businessDay ?? flags.at ?? flags.holidays) === undefined) return { ...earlier, timeZone };
  const rule = earlier?.afterQuarterEnd;
  const [businessDay, time] = [flags.businessDay ?? rule?.businessDay, flags.at ?? rule?.time];
  if (businessDay === undefined || time === undefined)
    throw new InvalidInput('give --cron, or --business-day and --at');
  const holidays = flags.holidays === undefined ? (rule?.holidays ?? []) : await holidaysIn(flags.holidays);
  return { afterQuarterEnd: { businessDay, time, holidays }, timeZone };
}

async function holidaysIn(file: string): Promise<string[]> {
  return warnedOf((await import('@tailgrid/library/holidays')).loadHolidays(file)).holidays;
}

async function submissionOf(file: string, { set }: SettingFlags): Promise<Submission> {
  return warnedOf(await (await import('@tailgrid/library/run-files')).loadRunFile(file, { set }));
}

/** Now, since nobody may be looking when the schedule fires. */
function warnedOf<Read extends { warnings: string[] }>(read: Read): Read {
  for (const warning of read.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  return read;
}
