import { Calendar, dateOf, dateText, FIRST_DATE, isWeekend, LAST_DATE, yearBefore } from '@tailgrid/market/dates';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eligibilityOf } from './eligibility.ts';
import { History } from './history.ts';
import { range } from './testing/run.ts';

test('every date agrees with the calendar of JavaScript', () => {
  const wrong = range(LAST_DATE - FIRST_DATE + 1, (i) => FIRST_DATE + i).filter((date) => {
    const own = new Date(date * 86_400_000);
    const text = own.toISOString().slice(0, 10);
    return dateText(date) !== text || dateOf(text) !== date || isWeekend(date) !== [0, 6].includes(own.getUTCDay());
  });
  expect(wrong).toEqual([]);
});

test('a year before a leap day is 28 February', () => {
  expect(dateText(yearBefore(dateOf('2024-02-29')))).toBe('2023-02-28');
});

test('a gap over Easter skips the weekend and the holidays', () => {
  const calendar = new Calendar(['2024-03-29', '2024-04-01']);
  expect(calendar.dayUpTo(dateOf('2024-04-02')) - calendar.dayUpTo(dateOf('2024-03-28'))).toBe(1);
  const easter = calendar.windowOf({ from: '2024-03-29', to: '2024-04-07' });
  expect(calendar.periodOf(easter)).toEqual({ from: '2024-04-02', to: '2024-04-05' });
});

test('business days are numbered one after another, whatever the holidays', () => {
  const dates = range(40, (i) => dateOf('2024-01-01') + i);
  const check = (holidays) => {
    const calendar = new Calendar(holidays.map(dateText));
    const open = dates.filter((date) => !isWeekend(date) && !holidays.includes(date));
    expect(dates.filter((date) => calendar.isBusinessDay(date))).toEqual(open);
    expect(open.map((_, i) => calendar.dateOf(calendar.dayFrom(dates[0]) + i))).toEqual(open);
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...dates), { maxLength: 30, size: 'max' }), check), { seed: 1 });
});

test('a run of 90 days at either end of the year counts', () => {
  const last = dateOf('2023-12-31');
  const weekly = (first) => range(40, (week) => first + 7 * week);
  expect(eligibilityOf(weekly(last - 364), last)).toMatchObject({ count: 40, fewestIn90Days: 0, modellable: false });
  expect(eligibilityOf(weekly(last - 273), last)).toMatchObject({ fewestIn90Days: 0, fewestFrom: '2023-01-01' });
});

test('daily values give ordinary overlapping changes over ten days', () => {
  const history = new History(
    Int32Array.from(range(60)),
    range(60, (day) => day * day),
    'absolute',
  );
  expect([...history.returnsIn({ first: 5, last: 30 }).values]).toEqual(range(25, (i) => (i + 15) ** 2 - (i + 5) ** 2));
});

test('each return ends where a search of every later observation would', () => {
  const check = (gaps, first, length) => {
    const days = gaps.map((_, i) => gaps.slice(0, i + 1).reduce((a, b) => a + b));
    const last = first + length;
    const expected = days
      .filter((day) => day >= first && day <= last)
      .slice(0, -1)
      .map((start) => {
        const ends = days.filter((day) => day > start && day <= last + 20).map((day) => day - start);
        const gap = ends.reduce((best, next) =>
          Math.abs(10 / next - 1) <= Math.abs(10 / best - 1) + 1e-12 ? next : best,
        );
        return gap * Math.sqrt(10 / gap);
      });
    expect([...new History(Int32Array.from(days), days, 'absolute').returnsIn({ first, last }).values]).toEqual(
      expected,
    );
  };
  const gaps = fc.array(fc.oneof(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 45 })), {
    maxLength: 40,
    size: 'max',
  });
  fc.assert(fc.property(gaps, fc.nat(60), fc.nat(200), check), { seed: 1, numRuns: 500 });
});

test.each([[[1, 3, 2]], [[1, 2, 2]]])('the days %j are refused', (days) => {
  expect(() => new History(Int32Array.from(days), days, 'absolute')).toThrow('days must rise');
});
