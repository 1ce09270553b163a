import type { ScheduleStatus } from '@tailgrid/client';
import type { Firing, PreviewScheduleResponse, Timing } from '@tailgrid/contracts';
import { counted, printable } from '@tailgrid/report';
import { knownFactsText, listText } from './display.ts';

export function scheduleText(schedule: ScheduleStatus): string {
  const { timing, inputs, firings, slotsWithoutRun } = schedule;
  const facts = knownFactsText({
    Schedule: schedule.name,
    Timing: timingText(timing),
    'Next slot': localText(schedule.nextSlot, timing),
    'Missed slots': schedule.missedSlots,
    'Without a run': slotsWithoutRun > 0 ? counted(slotsWithoutRun, 'slot') : undefined,
    Study: inputs?.study,
    Inputs: inputs && `${inputs.hash.slice(0, 12)}, set by ${inputs.setBy} at ${inputs.setAt}`,
    Priority: schedule.priority,
    Webhook: schedule.webhook,
    Owner: schedule.owner,
  });
  const rows = firings.map((firing) => [
    localText(firing.firstSlot, timing) + (firing.slots > 1 ? ` and the next ${firing.slots - 1}` : ''),
    firing.recordedAt,
    firing.inputHash.slice(0, 12),
    outcomeText(firing),
  ]);
  const history = rows.length > 0 ? [listText(['Slot', 'Dealt with', 'Inputs', 'Outcome'], rows)] : [];
  return withWarnings([facts, ...history].join('\n\n'), schedule.warnings);
}

export function scheduleListText(schedules: readonly ScheduleStatus[]): string {
  const rows = schedules.map(({ name, timing, nextSlot, firings, owner }) => [
    name,
    timingText(timing),
    localText(nextSlot, timing),
    owner,
    firings.length > 0 ? outcomeText(firings[0]) : '',
  ]);
  const warnings = schedules.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`));
  return withWarnings(listText(['Schedule', 'Timing', 'Next slot', 'Owner', 'Last slot'], rows), warnings);
}

export function previewText({ slots, warnings }: PreviewScheduleResponse, timing: Timing): string {
  const rows = slots.map((slot) => [localText(slot, timing), slot]);
  return withWarnings(listText([`In ${timing.timeZone}`, 'Slot'], rows), warnings);
}

function timingText({ cron, afterQuarterEnd: rule, timeZone }: Timing): string {
  if (!rule) return `${cron} in ${timeZone}`;
  const holidays = counted(rule.holidays.length, 'holiday');
  return `business day ${rule.businessDay} after quarter end, ${rule.time} in ${timeZone}, ${holidays}`;
}

const outcomeText = ({ runId, failure }: Firing): string => failure ?? `run ${runId}`;

/** Such as "Mon 2027-04-12 06:30 GMT+2". */
function localText(time: string, { timeZone }: Timing): string {
  const day = { weekday: 'short', year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23', timeZoneName: 'shortOffset' } as const;
  const parts = new Intl.DateTimeFormat('en', { timeZone, ...day, ...clock }).formatToParts(new Date(time));
  const at = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return `${at.weekday} ${at.year}-${at.month}-${at.day} ${at.hour}:${at.minute} ${at.timeZoneName}`;
}

function withWarnings(text: string, warnings: readonly string[]): string {
  return [text, ...warnings.map((warning) => `warning: ${printable(warning)}`)].join('\n');
}
