import type { YearlyCashFlows } from '@tailgrid/contracts';
import { yearTicks } from '@tailgrid/market/report';
import { sum } from '@tailgrid/numerics';
import { type Amounts, type Block, type Chart, COLOURS, type Section } from '@tailgrid/report';
import type { ShownValuation } from './shown-valuation.ts';

const YEARLY_FLOWS = [
  { key: 'lapses', label: 'Lapses', colour: COLOURS.main },
  { key: 'deaths', label: 'Deaths', colour: COLOURS.middle },
  { key: 'maturities', label: 'Maturities', colour: COLOURS.pale },
  { key: 'expenses', label: 'Expenses', colour: COLOURS.sand },
] as const;

const ALL_FLOWS = [
  ...YEARLY_FLOWS,
  { key: 'liquidation', label: 'Winding up' },
  { key: 'tax', label: 'Tax' },
  { key: 'shareholders', label: 'Shareholders' },
] as const;

/** The last year of each row of the table. */
const PERIOD_ENDS = [1, 2, 5, 10, 20, 30, 50, Infinity];

export function cashFlowSection({ valuation, amounts }: ShownValuation): Section | undefined {
  if (!valuation?.cashFlows.length) return undefined;
  return {
    title: 'What the fund will pay',
    blocks: [
      'These are means over the risk-neutral scenarios that value the fund today, before discounting. No new business is written, and the fund is wound up in the last year.',
      bars(valuation.cashFlows, amounts),
      periods(valuation.cashFlows, amounts),
    ],
  };
}

function bars(years: readonly YearlyCashFlows[], amounts: Amounts): Chart {
  const payments = YEARLY_FLOWS.flatMap(({ key, colour }) =>
    years.map((flows) => ({ year: flows.year, amount: flows[key], colour })),
  );
  return {
    kind: 'chart',
    title: amounts.titled('Benefits and expenses each year'),
    legend: YEARLY_FLOWS,
    draw: (Plot) => ({
      height: 220,
      marginTop: 10,
      x: { type: 'band', label: 'Year', ticks: yearTicks(years) },
      y: { label: null, tickFormat: amounts.tick, ticks: 5, grid: true, tickSize: 0 },
      marks: [Plot.barY(payments, { x: 'year', y: 'amount', fill: 'colour' }), Plot.ruleY([0])],
    }),
  };
}

function periods(years: readonly YearlyCashFlows[], amounts: Amounts): Block {
  const sums = (period: readonly YearlyCashFlows[]): number[] =>
    ALL_FLOWS.map(({ key }) => sum(period.map((flows) => flows[key])));
  const rows = PERIOD_ENDS.flatMap((end, i) => {
    const period = years.filter(({ year }) => year <= end && year > (PERIOD_ENDS[i - 1] ?? -1));
    const [first, last] = [period[0], period[period.length - 1]];
    return first
      ? [[first === last ? `${first.year}` : `${first.year}–${last.year}`, ...sums(period), last.reserves]]
      : [];
  });
  return {
    kind: 'table',
    title: amounts.titled('All payments, by period'),
    caption: 'Reserves are at the end of the period, before any winding up. Each year is in cash-flows.csv.',
    table: {
      columns: [
        { heading: 'Years' },
        ...[...ALL_FLOWS, { label: 'Reserves' }].map(({ label }) => ({ heading: label, format: amounts.bare })),
      ],
      rows: [...rows, ['All', ...sums(years)]],
      totals: [rows.length],
    },
  };
}
