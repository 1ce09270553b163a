import { groupedBy } from '@tailgrid/numerics';
import { type Block, type Chart, COLOURS, decimalsFor, fixed, inPairs, type Section } from '@tailgrid/report';
import { givenAmountsOf } from '../book/statements.ts';
import { years } from './overview.ts';
import { amountColumns, type Shown, tableBlock, textColumns } from './shown.ts';

const STATUS: Readonly<Record<string, string>> = {
  within: 'Within',
  active: 'Active breach',
  passive: 'Passive breach',
};
const MOST_CHARTS = 4;

export function limitsSection({ result: { limits, decisions }, amounts }: Shown): Section | undefined {
  const band = (from: number, until?: number): string =>
    until === undefined ? `from ${years(from)}` : `${years(from)} to ${years(until)}`;
  const uses = tableBlock(amounts.titled('Limits'), 'limits', {
    columns: [
      ...textColumns('Group', 'Peak of', 'Years'),
      ...amountColumns(amounts, 'Limit', 'Before', 'After', 'Headroom'),
      ...textColumns('Status'),
    ],
    rows: limits
      .toSorted((a, b) => a.headroom - b.headroom)
      .map((use) => [
        use.group,
        use.measure.toUpperCase(),
        band(use.from, use.until),
        use.limit,
        use.before,
        use.after,
        use.headroom,
        STATUS[use.status],
      ]),
  });
  const checks = tableBlock(amounts.titled('Pre-trade check'), 'pre-trade', {
    columns: [
      ...textColumns('Group'),
      ...amountColumns(amounts, 'Peak PFE before', 'After'),
      ...textColumns('Decision', 'Reason'),
    ],
    rows: decisions.map((row) => [row.group, row.peakPfeBefore, row.peakPfeAfter, row.decision, row.reason]),
  });
  const blocks = [...(limits.length > 0 ? [uses] : []), ...(decisions.length > 0 ? [checks] : [])];
  const text =
    'Before and after are without and with the new trades, on the same paths. A breach is active if they raised the exposure.';
  return blocks.length > 0 ? { title: 'Limits', blocks: [text, ...blocks] } : undefined;
}

const ADJUSTMENTS = {
  cva: 'CVA',
  cvaError: 'Standard error',
  dva: 'DVA',
  adjustedValue: 'Adjusted value',
  incrementalCva: 'CVA of new trades',
  wrongWayCva: 'Wrong-way CVA',
} as const;

export function adjustmentsSection(run: Shown): Section | undefined {
  const { result, amounts } = run;
  const rows = result.adjustments.filter(({ scope }) => scope === 'counterparty').sort((a, b) => b.cva - a.cva);
  if (rows.length === 0) return undefined;
  const keys = (Object.keys(ADJUSTMENTS) as (keyof typeof ADJUSTMENTS)[]).filter((key) =>
    rows.some((row) => row[key] !== undefined),
  );
  // These are far smaller than the exposures, so they are written in full.
  const columns = keys.map((key) => ({ heading: ADJUSTMENTS[key], format: fixed(decimalsFor(rows[0].cva)) }));
  const charts = [...groupedBy(result.wrongWay, ({ nettingSet }) => nettingSet)].slice(0, MOST_CHARTS);
  return {
    title: 'The price of default risk',
    blocks: [
      'CVA is the expected loss from the counterparty’s default, and DVA the counterparty’s from the bank’s. Both use risk-neutral paths.',
      tableBlock('By counterparty', 'cva', {
        columns: [...textColumns(''), ...columns],
        rows: rows.map((row) => [row.id, ...keys.map((key) => row[key])]),
      }),
      ...inPairs(charts.map(([id, points]) => wrongWayChart(amounts.titled(`${id}, given default`), points, run))),
    ],
  };
}

function wrongWayChart(title: string, points: Shown['result']['wrongWay'], { amounts }: Shown): Chart {
  return {
    kind: 'chart',
    title,
    legend: [
      { label: 'PFE', colour: COLOURS.main },
      { label: 'EE', colour: COLOURS.middle },
    ],
    draw: (Plot) => ({
      height: 200,
      marginTop: 10,
      marginLeft: 60,
      x: { label: 'Years to the default', ticks: 6 },
      y: { label: null, tickFormat: amounts.tick, ticks: 5, grid: true, tickSize: 0, zero: true },
      marks: [
        Plot.line(points, { x: 'time', y: 'pfeGivenDefault', stroke: COLOURS.main }),
        Plot.line(points, { x: 'time', y: 'eeGivenDefault', stroke: COLOURS.middle }),
      ],
    }),
  };
}

export function givenAmountsSection({ request, book, amounts }: Shown): Section | undefined {
  const groups = groupedBy(givenAmountsOf(request, book), ({ counterparty, kind }) => `${kind} ${counterparty}`);
  const peaks = [...groups.values()].map((rows) => rows.reduce((peak, row) => (row.amount > peak.amount ? row : peak)));
  const table: Block = tableBlock(amounts.titled('Largest amounts'), 'given-amounts', {
    columns: [
      ...textColumns('Counterparty', 'Kind'),
      ...amountColumns(amounts, 'Amount'),
      { heading: 'In years', format: years },
    ],
    rows: peaks.map(({ counterparty, kind, amount, time }) => [counterparty, kind, amount, time]),
  });
  const text = 'These are given, not simulated. They net with nothing, and count towards no limit and no CVA.';
  return peaks.length > 0 ? { title: 'Loans and settlements', blocks: [text, table] } : undefined;
}
