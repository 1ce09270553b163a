import { yearTicks } from '@tailgrid/market/report';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  histogramOfSorted,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import { LABELS } from './overview.ts';
import { amountOf, type ShownResult } from './shown-result.ts';

export function guaranteesSection(result: ShownResult): Section {
  return {
    title: 'What the guarantees cost',
    blocks: [
      'Policyholders share in good years and are protected in bad ones, so uncertainty moves value from the shareholders to them. The certainty-equivalent path has none: on it, every asset earns the forward rates of the curve. The cost of guarantees is what own funds lose between that path and the mean of the scenarios.',
      comparison(result),
      ...spread(result),
      profits(result),
    ],
  };
}

function comparison(result: ShownResult): Block {
  const { certaintyEquivalent, standardErrors, amounts } = result;
  const rows = (['bestEstimate', 'tax', 'ownFunds', 'valueInForce'] as const).map((figure) => {
    const [certain, mean] = [certaintyEquivalent[figure], amountOf(figure, result)];
    return [LABELS[figure], certain, mean, mean - certain, standardErrors[figure]];
  });
  const headings = ['Certainty equivalent', 'Mean of the scenarios', 'Difference', 'Standard error'];
  return {
    kind: 'table',
    title: amounts.titled('Present values, without and with uncertainty'),
    table: { columns: [{ heading: 'Item' }, ...headings.map((heading) => ({ heading, format: amounts.bare }))], rows },
  };
}

function spread({ sample, ownFunds0, certaintyEquivalent, amounts }: ShownResult): Chart[] {
  const sorted = Float64Array.from(sample.ownFunds).sort();
  if (amounts.bare(sorted[0]) === amounts.bare(sorted[sorted.length - 1])) return [];
  const { bins, below, above } = histogramOfSorted(sorted, ownFunds0);
  const beyond =
    below + above > 0 ? ` Too far out to be drawn: ${whole(below)} on the left and ${whole(above)} on the right.` : '';
  const markers = [
    { x: ownFunds0, label: `Mean, ${amounts.bare(ownFunds0)}`, colour: COLOURS.ink },
    {
      x: certaintyEquivalent.ownFunds,
      label: `Certainty equivalent, ${amounts.bare(certaintyEquivalent.ownFunds)}`,
      colour: COLOURS.adverse,
    },
  ];
  return [
    {
      kind: 'chart',
      title: `What shareholders get, on each of ${counted(sorted.length, 'path')}`,
      caption: `Own funds are the mean of these present values.${beyond}`,
      legend: markers,
      draw: (Plot) => ({
        height: 240,
        marginTop: 28,
        marginBottom: 44,
        marginLeft: 44,
        x: { label: amounts.titled('Present value'), tickFormat: amounts.tick, ticks: 7, inset: 12 },
        y: { label: 'Share of paths', tickFormat: percent(0, 2), ticks: 4, grid: true, tickSize: 0 },
        marks: [
          Plot.rectY(bins, {
            x1: 'low',
            x2: 'high',
            y: ({ count }) => count / sorted.length,
            fill: COLOURS.pale,
            insetLeft: 0.5,
            insetRight: 0.5,
          }),
          Plot.ruleY([0]),
          Plot.ruleX(markers, { x: 'x', stroke: 'colour', strokeWidth: 1.5 }),
        ],
      }),
    },
  ];
}

function profits({ valuation, certaintyEquivalent, amounts }: ShownResult): Chart {
  // The winding up returns the net assets, and would dwarf every other year.
  const last = certaintyEquivalent.cashFlows.findLastIndex(({ liquidation }) => liquidation > 0);
  const series = [
    { label: 'Mean of the scenarios', colour: COLOURS.ink, years: valuation.cashFlows },
    { label: 'Certainty equivalent', colour: COLOURS.adverse, years: certaintyEquivalent.cashFlows },
  ];
  const points = series.flatMap(({ colour, years }) =>
    years.slice(0, last > 0 ? last : undefined).map(({ year, shareholders }) => ({ year, shareholders, colour })),
  );
  return {
    kind: 'chart',
    title: amounts.titled('Shareholders’ profit each year'),
    caption: 'After tax, before discounting, and until the fund is wound up.',
    legend: series,
    draw: (Plot) => ({
      height: 200,
      marginTop: 10,
      x: { label: 'Year', ticks: yearTicks(points), tickFormat: String },
      y: { label: null, tickFormat: amounts.tick, ticks: 5, grid: true, tickSize: 0 },
      marks: [Plot.ruleY([0]), Plot.line(points, { x: 'year', y: 'shareholders', stroke: 'colour', marker: 'dot' })],
    }),
  };
}
