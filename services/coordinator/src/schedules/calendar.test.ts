import { checked } from '@tailgrid/contracts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { movedSlot, slotAfter, slotsAfter, timingSchema, warningsAbout } from './calendar.ts';

const slots = (timing, after, count) =>
  slotsAfter(timing, Date.parse(after), count).map((slot) => new Date(slot).toISOString().slice(0, 16));
const quarterly = (businessDay, holidays = [], time = '06:30', timeZone = 'Europe/Paris') => ({
  afterQuarterEnd: { businessDay, time, holidays },
  timeZone,
});

// In 2027, Paris goes from 02:00 to 03:00 on 28 March, and from 03:00 back to 02:00 on 31 October.
describe('across daylight saving', () => {
  const paris = (cron) => ({ cron, timeZone: 'Europe/Paris' });

  test('a time that is skipped fires once, an hour later by the wall clock', () => {
    expect(slots(paris('30 2 * * *'), '2027-03-26T12:00Z', 3)).toEqual([
      '2027-03-27T01:30',
      '2027-03-28T01:30',
      '2027-03-29T00:30',
    ]);
  });

  test('a time that comes twice fires once, at the first', () => {
    expect(slots(paris('30 2 * * *'), '2027-10-29T12:00Z', 3)).toEqual([
      '2027-10-30T00:30',
      '2027-10-31T00:30',
      '2027-11-01T01:30',
    ]);
  });

  test('every time that is skipped fires, in order with those that are not', () => {
    expect(slots(paris('0,30 2 * * *'), '2027-03-27T12:00Z', 2)).toEqual(['2027-03-28T01:00', '2027-03-28T01:30']);
    expect(slots(paris('30 2,3 * * *'), '2027-03-27T12:00Z', 2)).toEqual(['2027-03-28T01:30', '2027-03-29T00:30']);
    expect(slots(paris('10,50 2,3 * * *'), '2027-03-28T01:00Z', 3)).toEqual([
      '2027-03-28T01:10',
      '2027-03-28T01:50',
      '2027-03-29T00:10',
    ]);
  });

  test('the second of a time that comes twice is no slot, even when asked from within that hour', () => {
    expect(slots(paris('30 2 * * *'), '2027-10-31T01:10Z', 1)).toEqual(['2027-11-01T01:30']);
  });

  test.each(['2027-03-27T22:00Z', '2027-10-30T22:00Z'])('an hourly schedule fires each hour from %s', (from) => {
    const hours = slotsAfter(paris('0 * * * *'), Date.parse(from), 6).map((slot) => (slot - Date.parse(from)) / 3.6e6);
    expect(hours).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test.each([
    ['Europe/Paris', '2027-03-28', '2027-10-31'],
    ['America/New_York', '2027-03-14', '2027-11-07'],
    ['Australia/Sydney', '2027-04-04', '2027-10-03'],
  ])('a daily schedule in %s has one slot on each day, at whatever time', (timeZone, ...changes) => {
    const { format: dayOf } = new Intl.DateTimeFormat('en', { timeZone, day: 'numeric' });
    for (const change of changes) {
      for (const time of ['0 0', '30 0', '0 1', '30 1', '0 2', '30 2', '0 3', '59 23']) {
        const days = slotsAfter({ cron: `${time} * * *`, timeZone }, Date.parse(change) - 2 * 86_400_000, 5).map(dayOf);
        expect(new Set(days).size).toBe(5);
        expect(days).toContain(String(Number(change.slice(8))));
      }
    }
  });
});

describe('business days after quarter end', () => {
  test('pass over weekends and holidays, and keep the local time', () => {
    // 1 January 2027 is a Friday, 1 April and 1 July are Thursdays, and 1 October is a Friday.
    expect(slots(quarterly(3, ['2027-01-01']), '2026-12-21T00:00Z', 4)).toEqual([
      '2027-01-06T05:30',
      '2027-04-05T04:30',
      '2027-07-05T04:30',
      '2027-10-05T04:30',
    ]);
  });

  test('are local days, even where it is still the last quarter in UTC', () => {
    expect(slots(quarterly(1, [], '00:30', 'Pacific/Auckland'), '2027-06-30T12:00Z', 1)).toEqual(['2027-06-30T12:30']);
    expect(slots(quarterly(1, [], '23:30', 'Pacific/Honolulu'), '2027-07-02T09:00Z', 1)).toEqual(['2027-07-02T09:30']);
  });

  test('are those of a plain count through the calendar, even when holidays push them into the next quarter', () => {
    const days = Array.from({ length: 800 }, (_, i) => new Date(Date.UTC(2027, 0, 1 + i)));
    const weekdays = days.filter((day) => day.getUTCDay() % 6 !== 0).map((day) => day.toISOString().slice(0, 10));
    const firstDays = ['2027-01-01', '2027-04-01', '2027-07-01', '2027-10-01', '2028-01-01'];
    const property = fc.property(
      fc.oneof(fc.integer({ min: 1, max: 60 }), fc.constant(60)),
      fc.subarray(weekdays.slice(0, 140), { maxLength: 40 }),
      fc.constantFrom(...weekdays.slice(0, 200)),
      (n, holidays, from) => {
        const open = weekdays.filter((day) => !holidays.includes(day));
        const expected = firstDays.map((first) => open.filter((day) => day >= first)[n - 1]).find((day) => day > from);
        expect(slots(quarterly(n, holidays, '12:00', 'UTC'), `${from}T12:00Z`, 1)).toEqual([`${expected}T12:00`]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('keep their quarter when the timing changes', () => {
    const moved = (slot, from, to) => new Date(movedSlot(Date.parse(slot), from, to)).toISOString().slice(0, 16);
    expect(moved('2027-04-05T04:30Z', quarterly(3), quarterly(3, ['2027-01-01']))).toBe('2027-04-05T04:30');
    expect(moved('2027-01-07T05:30Z', quarterly(5), quarterly(2))).toBe('2027-01-04T05:30');
    expect(movedSlot(0, { cron: '0 6 * * *', timeZone: 'UTC' }, quarterly(2))).toBeUndefined();
  });

  test('draw a warning for a year that has no holiday', () => {
    const timing = quarterly(3, ['2027-01-01']);
    const next = slotsAfter(timing, Date.parse('2026-12-21'), 5);
    expect(warningsAbout(timing, next.slice(0, 4))).toEqual([]);
    expect(warningsAbout(timing, next)).toEqual([expect.stringContaining('no holiday is listed for 2028,')]);
  });
});

test.each([
  [{ cron: '0 0 6 * * *', timeZone: 'UTC' }, 'cron: must have five fields'],
  [{ cron: 'H 6 * * THU', timeZone: 'UTC' }, 'cron: must not use H'],
  [{ cron: '61 6 * * *', timeZone: 'UTC' }, 'cron: gives no time'],
  [{ cron: '0 6 30 2 *', timeZone: 'UTC' }, 'cron: gives no time'],
  [{ cron: '0 6 * * THU', timeZone: '' }, 'timeZone: must be the name of a time zone'],
  [{ cron: '0 6 * * *', timeZone: 'Europe/Atlantis' }, 'timeZone: must be the name of a time zone'],
  [{ cron: '0 6 * * *', timeZone: 'BST' }, 'timeZone: must be the name of a time zone'],
  [{ timeZone: 'UTC' }, 'either cron or afterQuarterEnd'],
  [quarterly(0), 'businessDay: must be at least 1'],
  [quarterly(1, [], '24:00'), 'time: must be HH:MM'],
  [quarterly(1, ['2027-02-30']), 'holidays[0]: must be a date'],
])('%j is refused', (timing, message) => {
  expect(() => slotAfter(checked(timingSchema, timing), Date.parse('2027-01-01'))).toThrow(message);
});
