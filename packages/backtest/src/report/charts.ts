import { tenorName } from '@tailgrid/market/curve-model';
import { type Chart, COLOURS, capitalised, percent, significant } from '@tailgrid/report';
import { rollingTrials, trialsFromStart } from '../trials.ts';
import type { Shown, ShownSeries } from './shown.ts';
import type { ResidualRow } from './tables.ts';

const MOST_POINTS = 600;
const GRID = { label: null, grid: true, ticks: 5, tickSize: 0 };
const RATE_AXIS = { ...GRID, tickFormat: percent(0, 2) };
const FACTOR_COLOURS = [COLOURS.main, COLOURS.adverse, COLOURS.sand, COLOURS.middle, COLOURS.grey];

/** Evenly spaced, with the last kept, so that decades of daily rates make a light page. */
function sparse<Point>(points: readonly Point[]): Point[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, i) => i % stride === 0 || i === points.length - 1);
}

const tenorAxis = (tenors: readonly number[]) =>
  ({ type: 'point', label: 'Tenor', domain: tenors, tickFormat: tenorName }) as const;

export function axesChart({ model: { tenors, factors } }: Shown): Chart {
  const colourOf = (k: number): string => FACTOR_COLOURS[k % FACTOR_COLOURS.length];
  return {
    kind: 'chart',
    title: 'The axes',
    caption: 'How far ln(rate + shift) moves at each tenor when a factor rises by 1.',
    legend: factors.map((_, k) => ({ label: `Factor ${k + 1}`, colour: colourOf(k) })),
    draw: (Plot) => ({
      height: 220,
      x: tenorAxis(tenors),
      y: GRID,
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.rule }),
        ...factors.map(({ axis }, k) => Plot.line(axis, { x: tenors, y: axis, stroke: colourOf(k), marker: 'dot' })),
      ],
    }),
  };
}

export function quantileChart(rows: readonly ResidualRow[]): Chart {
  const sorted = rows.toSorted((a, b) => a.residual - b.residual);
  const tail = Math.min(50, sorted.length >> 1);
  const points = [...sorted.slice(0, tail), ...sparse(sorted.slice(tail, -tail)), ...sorted.slice(-tail)];
  return {
    kind: 'chart',
    title: `Factor ${rows[0].factor}: residuals against normal quantiles`,
    draw: (Plot) => ({
      height: 220,
      x: { label: 'Normal quantile' },
      y: GRID,
      marks: [
        Plot.line([points[0], points[points.length - 1]], {
          x: 'normalQuantile',
          y: 'normalQuantile',
          stroke: COLOURS.grey,
        }),
        Plot.dot(points, { x: 'normalQuantile', y: 'standardised', fill: COLOURS.main, r: 1.6 }),
      ],
    }),
  };
}

export function residualChart(rows: readonly ResidualRow[]): Chart {
  const each = Math.ceil(rows.length / MOST_POINTS);
  const ranges = Array.from({ length: Math.ceil(rows.length / each) }, (_, i) => {
    const values = rows.slice(i * each, (i + 1) * each).map(({ standardised }) => standardised);
    return { day: new Date(rows[i * each].date), low: Math.min(0, ...values), high: Math.max(0, ...values) };
  });
  return {
    kind: 'chart',
    title: `Factor ${rows[0].factor}: residuals, in standard deviations`,
    draw: (Plot) => ({
      height: 220,
      x: { type: 'utc', ticks: 4, label: null },
      y: GRID,
      marks: [Plot.ruleX(ranges, { x: 'day', y1: 'low', y2: 'high', stroke: COLOURS.main, strokeWidth: 0.6 })],
    }),
  };
}

/** The bands drawn on the first date, then the moves over one horizon against their own bands. */
export function backtestCharts({ request, tested }: Shown, series: ShownSeries): Chart[] {
  const y = series.tenor === undefined ? { ...GRID, tickFormat: significant(3) } : RATE_AXIS;
  const dayOf = ({ date }: { date: number }): Date => new Date(request.history.dates[date]);
  const fan = sparse(trialsFromStart(request, series));
  const surprises = rollingTrials(request, series).map(({ date, observed, lower, median, upper }) => ({
    date,
    observed: observed - median,
    lower: lower - median,
    upper: upper - median,
  }));
  const outside = surprises.filter(({ observed, lower, upper }) => observed > upper || observed < lower);
  const band = { x: dayOf, y1: 'lower', y2: 'upper', fill: COLOURS.pale, fillOpacity: 0.6 };
  const frame = { height: 190, x: { type: 'utc', ticks: 4 }, y } as const;
  return [
    {
      kind: 'chart',
      title: `${capitalised(series.name)}: the band drawn on ${tested.from}`,
      draw: (Plot) => ({
        ...frame,
        marks: [
          Plot.areaY(fan, band),
          Plot.line(fan, { x: dayOf, y: 'median', stroke: COLOURS.middle, strokeDasharray: '3 3' }),
          Plot.line(fan, { x: dayOf, y: 'observed', stroke: COLOURS.ink, strokeWidth: 1 }),
        ],
      }),
    },
    {
      kind: 'chart',
      title: `${capitalised(series.name)}: outcome less the rolling forecast`,
      draw: (Plot) => ({
        ...frame,
        marks: [
          Plot.areaY(sparse(surprises), band),
          Plot.line(sparse(surprises), { x: dayOf, y: 'observed', stroke: COLOURS.ink, strokeWidth: 0.5 }),
          Plot.dot(sparse(outside), { x: dayOf, y: 'observed', fill: COLOURS.adverse, r: 1.8 }),
        ],
      }),
    },
  ];
}

export function forecastChart({ forecasts, tenors, tested }: Shown): Chart {
  const horizons = forecasts.map(({ years }) => years);
  const years = horizons.includes(1) ? 1 : horizons[horizons.length - 1];
  const bands = forecasts.filter((forecast) => forecast.years === years);
  const today = tenors.map(({ tenor, observed }) => ({ tenor, rate: observed[observed.length - 1] }));
  return {
    kind: 'chart',
    title: `The curve ${tenorName(years)} after ${tested.to}`,
    caption: 'Every horizon is in forecasts.csv.',
    legend: [
      { label: 'The last curve', colour: COLOURS.ink },
      { label: 'Median', colour: COLOURS.middle },
      { label: 'Band', colour: COLOURS.pale },
    ],
    draw: (Plot) => ({
      height: 240,
      x: tenorAxis(today.map(({ tenor }) => tenor)),
      y: RATE_AXIS,
      marks: [
        Plot.areaY(bands, { x: 'tenor', y1: 'lower', y2: 'upper', fill: COLOURS.pale, fillOpacity: 0.6 }),
        Plot.line(bands, { x: 'tenor', y: 'median', stroke: COLOURS.middle }),
        Plot.line(today, { x: 'tenor', y: 'rate', stroke: COLOURS.ink, marker: 'dot' }),
      ],
    }),
  };
}
