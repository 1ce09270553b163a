import type { StudyColumn } from '@tailgrid/contracts';
import {
  type Block,
  type Chart,
  COLOURS,
  fixed,
  inPairs,
  percent,
  type Section,
  thinned,
  whole,
} from '@tailgrid/report';
import { CURVE_PDS } from '../findings.ts';
import { figure, lineChart } from './charts.ts';
import { importanceChart } from './explanations.ts';
import { type DriverShares, LABELS, type Shown } from './shown.ts';

const MOST_CURVES_DRAWN = 5;
const MEASURES: Record<DriverShares['measure'], string> = {
  sobolFirstOrder: 'Sobol, first order',
  sobolTotal: 'Sobol, total',
  permutation: 'Permutation',
  gain: 'Gain of the cuts',
};

export function driversSection({ drivers, explained }: Shown): Section {
  const table: Block = {
    kind: 'table',
    title: 'Shares of the variation in the risk weight',
    caption:
      'Sobol’s first-order index is the share that a driver explains alone. The total adds what it explains with others.',
    table: {
      columns: [
        ...['Population', 'Measure', 'Of'].map((heading) => ({ heading })),
        ...LABELS.slice(0, -1).map((heading) => ({ heading, format: percent(1) })),
      ],
      rows: drivers.map(({ population, measure, model, shares }) => [population, MEASURES[measure], model, ...shares]),
    },
  };
  const introduction =
    'A driver matters as much as it varies, so every share belongs to a population, and not to the formula alone. The last two rows show another.';
  return { title: 'Which driver matters', blocks: [introduction, table, importanceChart(explained)] };
}

export function dataSection({ columns, curves }: Shown): Section {
  const correlations: Block = {
    kind: 'table',
    title: 'Moments and correlations',
    table: {
      columns: [
        { heading: '' },
        ...['Mean', 'Standard deviation'].map((heading) => ({ heading, format: figure })),
        ...LABELS.map((heading) => ({ heading, format: fixed(3) })),
      ],
      rows: columns.map((column, i) => [LABELS[i], column.mean, column.deviation, ...column.correlations]),
    },
  };
  const histograms = columns.flatMap((column, i) => (column.high > column.low ? [histogram(LABELS[i], column)] : []));
  return {
    title: 'The data and the formula',
    blocks: [...inPairs(histograms), correlations, ...inPairs(curveCharts(curves))],
  };
}

export function binsOf({
  name,
  low,
  high,
  counts,
}: StudyColumn): { name: string; low: number; high: number; count: number }[] {
  const edge = (i: number): number => low + ((high - low) * i) / counts.length;
  return counts.map((count, i) => ({ name, low: edge(i), high: edge(i + 1), count }));
}

function histogram(title: string, column: StudyColumn): Chart {
  return {
    kind: 'chart',
    title,
    draw: (Plot) => ({
      height: 140,
      marginTop: 10,
      marginBottom: 26,
      x: { label: null, ticks: 5, tickFormat: figure },
      y: { label: null, ticks: 3, tickFormat: whole, grid: true, tickSize: 0 },
      marks: [Plot.rectY(binsOf(column), { x1: 'low', x2: 'high', y: 'count', fill: COLOURS.middle, insetLeft: 0.5 })],
    }),
  };
}

/** Two cuts through the middle curve: one by LGD, and one by maturity. */
function curveCharts(curves: Shown['curves']): Chart[] {
  const middleOf = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
  const [lgd, maturity] = [middleOf(curves.map((one) => one.lgd)), middleOf(curves.map((one) => one.maturity))];
  const chart = (title: string, chosen: Shown['curves'], labelOf: (curve: Shown['curves'][number]) => string): Chart =>
    lineChart(
      { title },
      'PD',
      thinned(chosen, MOST_CURVES_DRAWN).map((curve) => ({
        label: labelOf(curve),
        points: curve.riskWeights.map((y, i) => ({ x: CURVE_PDS[i], y })),
      })),
    );
  const rate = percent(0, 2);
  return [
    chart(
      `Risk weight at a maturity of ${maturity}`,
      curves.filter((one) => one.maturity === maturity),
      (one) => `LGD ${rate(one.lgd)}`,
    ),
    chart(
      `Risk weight at an LGD of ${rate(lgd)}`,
      curves.filter((one) => one.lgd === lgd),
      (one) => `Maturity ${one.maturity}`,
    ),
  ];
}
