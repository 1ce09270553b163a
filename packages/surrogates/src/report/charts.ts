import { type Chart, COLOURS, type Format, significant, thinned } from '@tailgrid/report';

const SERIES_COLOURS = [
  COLOURS.ink,
  COLOURS.adverse,
  COLOURS.sand,
  COLOURS.middle,
  COLOURS.grey,
  COLOURS.main,
  COLOURS.pale,
];
/** An axis of positive values that span more than this factor is logarithmic. */
const WIDE_SPAN = 100;
const FOUR_DIGITS = significant(4);

/** Four digits, with an exponent where there would be a row of zeros. */
export const figure: Format = (value) =>
  value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(1) : FOUR_DIGITS(value);

const LINEAR_AXIS = { ticks: 5, tickFormat: figure };

export const colourAt = (series: number): string => SERIES_COLOURS[series % SERIES_COLOURS.length];

export function legendOf(labels: readonly string[]): Chart['legend'] {
  return labels.length > 1 ? labels.map((label, i) => ({ label, colour: colourAt(i) })) : undefined;
}

/** Logarithmic where the values are all above 0, and far apart. */
export function axisFor(values: readonly number[]): object {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), 0)];
  if (!(low > 0 && high > WIDE_SPAN * low)) return LINEAR_AXIS;
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => Number(`1e${first + i}`));
  return { type: 'log', ticks: thinned(ticks, 8), tickFormat: figure };
}

/** One value near 0 among evenly spread ones is no reason for logarithms, which would bend a straight line. */
export function inputAxisFor(values: readonly number[]): object {
  const sorted = Float64Array.from(values).sort();
  return sorted[sorted.length >> 1] < sorted[sorted.length - 1] / 4 ? axisFor(values) : LINEAR_AXIS;
}

export interface Line {
  readonly label: string;
  readonly points: readonly { readonly x: number; readonly y: number; readonly low?: number; readonly high?: number }[];
}

type Heading = Pick<Chart, 'title' | 'caption'>;

/** Each line has a band where its points have `low` and `high`. Only errors may get a logarithmic vertical axis. */
export function lineChart(heading: Heading, xLabel: string, lines: readonly Line[], { ofErrors = false } = {}): Chart {
  const points = lines.flatMap((line) => line.points);
  return {
    kind: 'chart',
    ...heading,
    legend: legendOf(lines.map(({ label }) => label)),
    draw: (Plot) => ({
      height: 210,
      marginTop: 10,
      marginLeft: 60,
      x: { label: xLabel, ...inputAxisFor(points.map(({ x }) => x)) },
      y: { label: null, grid: true, tickSize: 0, ...(ofErrors ? axisFor(points.map(({ y }) => y)) : LINEAR_AXIS) },
      marks: lines.flatMap((line, i) => [
        Plot.areaY(
          line.points.filter(({ low }) => low !== undefined),
          { x: 'x', y1: 'low', y2: 'high', fill: colourAt(i), fillOpacity: 0.12 },
        ),
        Plot.line(line.points, { x: 'x', y: 'y', stroke: colourAt(i), strokeWidth: i === 0 ? 2.5 : 1.25 }),
      ]),
    }),
  };
}

export interface Bars {
  readonly label: string;
  /** One for each category. */
  readonly values: readonly number[];
}

/** A group of bars for each category, a bar for each series. */
export function barChart(
  heading: Heading,
  categories: readonly string[],
  series: readonly Bars[],
  tickFormat = figure,
): Chart {
  const bars = series.flatMap(({ values }, i) => values.map((value, category) => ({ category, series: i, value })));
  return {
    kind: 'chart',
    ...heading,
    legend: legendOf(series.map(({ label }) => label)),
    draw: (Plot) => ({
      height: 50 + categories.length * (10 + 10 * series.length),
      marginTop: 6,
      marginLeft: 130,
      marginBottom: 26,
      x: { label: null, grid: true, ticks: 5, tickFormat },
      y: { axis: null, type: 'band' },
      fy: { label: null, axis: 'left', tickFormat: (category: number) => categories[category] },
      marks: [
        Plot.barX(bars, { x: 'value', y: 'series', fy: 'category', fill: (bar) => colourAt(bar.series) }),
        Plot.ruleX([0], { stroke: COLOURS.muted }),
      ],
    }),
  };
}
