import { type DayCount, dateOf, rolled, scheduleOf, yearFraction } from '@tailgrid/market/dates';
import { exp } from '@tailgrid/numerics';
import type { FloatingIndex, Today } from '../book/today.ts';
import { refusal } from '../refusal.ts';
import type { Trade } from '../settings.ts';
import { tidy } from '../time.ts';
import {
  type FloatingPeriod,
  type Flow,
  maturityOf,
  refuseFields,
  required,
  startFieldOf,
  startOf,
} from './contract.ts';

export interface Period extends FloatingPeriod {
  readonly accrual: number;
}

const CONVENTIONS = ['dayCount', 'floatingDayCount', 'calendar', 'roll', 'endOfMonth', 'fixingDays'] as const;
export const SCHEDULE_FIELDS = [
  ...CONVENTIONS,
  'start',
  'startDate',
  'stub',
  'paymentsPerYear',
  'floatingPaymentsPerYear',
] as const;

/** The periods of a trade's fixed or floating leg, past ones included. */
export function periodsOf(trade: Trade, today: Today, leg: 'fixed' | 'floating'): Period[] {
  const field = leg === 'floating' && trade.floatingPaymentsPerYear ? 'floatingPaymentsPerYear' : 'paymentsPerYear';
  const [start, maturity, perYear] = [startOf(trade, today), maturityOf(trade, today), required(trade, field)];
  if (trade.maturityDate === undefined) {
    refuseFields(trade, ['startDate', ...CONVENTIONS], 'applies only to a trade with a maturityDate');
    return evenPeriods(start, maturity, perYear, trade.stub);
  }
  if (12 % perYear !== 0) throw refusal(field, `must be 1, 2, 3, 4, 6 or 12 for a trade with dates, got ${perYear}`);
  const dayCount = leg === 'fixed' ? (trade.dayCount ?? '30/360') : (trade.floatingDayCount ?? 'act/360');
  return datedPeriods(trade, today, 12 / perYear, dayCount);
}

function evenPeriods(start: number, maturity: number, perYear: number, stub: Trade['stub']): Period[] {
  // A maturity written as 0.3333 is not meant to leave a period of twenty minutes.
  const count = Math.max(Math.ceil((maturity - start) * perYear - 1e-3), Number(maturity > start));
  const inner = (i: number): number => (stub === 'last' ? start + i / perYear : maturity - (count - i) / perYear);
  const bound = (i: number): number => (i === 0 ? start : i === count ? maturity : tidy(inner(i)));
  return Array.from({ length: count }, (_, i) => {
    const [from, end] = [bound(i), bound(i + 1)];
    return { fixing: from, start: from, end, accrual: end - from };
  });
}

function datedPeriods(trade: Trade, today: Today, months: number, dayCount: DayCount): Period[] {
  if (trade.startDate === undefined) throw refusal('startDate', 'is required for a schedule with a maturityDate');
  const { roll = 'modifiedFollowing', stub = 'first', endOfMonth = false, fixingDays = 0 } = trade;
  const calendar = today.calendar(trade.calendar);
  const [start, end] = [dateOf(trade.startDate), dateOf(required(trade, 'maturityDate'))];
  const dates = scheduleOf({ start, end, months, calendar, roll, stub, endOfMonth });
  if (dates.length < 2) throw refusal('startDate', 'rolls to the same business day as the maturityDate');
  const timeOf = (date: number): number => today.clock.timeOf(date, 'maturityDate');
  return dates.slice(1).map((to, i) => ({
    fixing: timeOf(fixingDays ? calendar.dateOf(calendar.dayFrom(dates[i]) - fixingDays) : dates[i]),
    start: timeOf(dates[i]),
    end: timeOf(to),
    accrual: yearFraction(dayCount, dates[i], to),
  }));
}

/** When a trade of one payment makes it. A date is rolled only if the trade names a calendar or a roll. */
export function paymentTimeOf(trade: Trade, today: Today): number {
  const maturity = maturityOf(trade, today);
  if (trade.calendar === undefined && trade.roll === undefined) return maturity;
  if (trade.maturityDate === undefined) refuseFields(trade, CONVENTIONS, 'applies only to a trade with a maturityDate');
  const date = dateOf(required(trade, 'maturityDate'));
  const payment = rolled(date, trade.roll ?? 'modifiedFollowing', today.calendar(trade.calendar));
  return today.clock.timeOf(payment, 'maturityDate');
}

/** What `notional` earns at the index, compounded over some periods, and paid at the end of the last. */
export function floatingFlow(
  { trade, today, index, leg }: { trade: Trade; today: Today; index: FloatingIndex; leg: string },
  notional: number,
  periods: readonly Period[],
): Flow {
  const basis = (time: number): number => index.logDiscount(time) - index.currency.logDiscount(time);
  const open: Period[] = [];
  let grown = notional;
  for (const period of periods) {
    const { fixing, start, end, accrual } = period;
    const rate =
      fixing < 0 ? today.requiredFixing(startFieldOf(trade), index.name, fixing) : today.fixing(index.name, fixing);
    if (rate === undefined) open.push(period);
    grown *= rate === undefined ? exp(basis(start) - basis(end)) : 1 + rate * accrual;
  }
  const payment = { leg, asset: index.currency, time: periods[periods.length - 1].end };
  if (open.length === 0) return { ...payment, amount: grown - notional };
  return { ...payment, amount: -notional, floating: { amount: grown, periods: open } };
}
