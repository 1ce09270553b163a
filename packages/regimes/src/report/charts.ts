import { type Chart, COLOURS, type Format, percent, significant } from '@tailgrid/report';
import { inBp } from '../scores.ts';
import { MISSING } from '../settings.ts';
import type { Shown } from './shown.ts';

const GRID = { grid: true, ticks: 5, tickSize: 0 };
const LINE_COLOURS = [COLOURS.main, COLOURS.adverse, COLOURS.sand, COLOURS.middle, COLOURS.grey, COLOURS.ink];
const SHOWN_TENOR = 10;
const MOST_SAMPLES = 40;

export function volatilityFormat({ model }: Shown): Format {
  return model.market === 'equity' ? percent(0, 1) : (volatility) => `${significant(3)(inBp(volatility))} bp`;
}

const legendOf = (labels: readonly string[]) => labels.map((label, i) => ({ label, colour: LINE_COLOURS[i] }));

export function latentMap({ model, dates, surfaces }: Shown): Chart {
  const withRole = (role: string): number[][] =>
    dates.filter((date) => date.role === role).map(({ axis1, axis2 }) => [axis1, axis2]);
  const ofKind = (kind: string) => surfaces.filter((surface) => surface.kind === kind);
  const [decoded, path] = [ofKind('decoded'), ofKind('interpolated').map(({ at }) => at)];
  const groups = [
    { label: 'Training dates', colour: COLOURS.middle, points: model.trainedOn.map(({ at }) => at) },
    { label: 'Test dates', colour: COLOURS.adverse, points: withRole('test') },
    { label: 'Dates with gaps', colour: COLOURS.sand, points: withRole('filled') },
    { label: 'Decoded', colour: COLOURS.ink, points: decoded.map(({ at }) => at) },
  ].filter(({ points }) => points.length > 0);
  return {
    kind: 'chart',
    title: 'The latent map',
    caption: `Both axes are in standard deviations of the prior.${path.length > 0 ? ' The line is the interpolation.' : ''}`,
    legend: groups,
    draw: (Plot) => ({
      height: 400,
      marginTop: 24,
      x: { ...GRID, label: 'Axis 1', inset: 40 },
      y: { ...GRID, label: 'Axis 2', inset: 20 },
      marks: [
        Plot.line(path, { stroke: COLOURS.grey, strokeDasharray: '4 3' }),
        ...groups.map(({ points, colour }) => Plot.dot(points, { fill: colour, fillOpacity: 0.8, r: 3 })),
        Plot.text(decoded, { x: ({ at }) => at[0], y: ({ at }) => at[1], text: 'name', dy: -10, fill: COLOURS.ink }),
      ],
    }),
  };
}

/** A line for each label, through the dates that have a value for it. */
export function chartByDate(
  { dates }: Shown,
  title: string,
  labels: readonly string[],
  valuesOf: (date: Shown['dates'][number]) => readonly number[],
): Chart {
  const firstTest = dates.filter(({ role }, i) => role === 'test' && dates[i - 1]?.role === 'training');
  return {
    kind: 'chart',
    title,
    caption: firstTest.length > 0 ? 'Test dates begin at a dashed line.' : undefined,
    legend: legendOf(labels),
    draw: (Plot) => ({
      height: 220,
      x: { type: 'utc', label: null, ticks: 6 },
      y: { ...GRID, label: null, zero: true },
      marks: [
        Plot.ruleX(firstTest, { x: ({ date }) => new Date(date), stroke: COLOURS.grey, strokeDasharray: '4 3' }),
        ...labels.map((_, i) =>
          Plot.line(dates, {
            x: ({ date }) => new Date(date),
            y: (date) => valuesOf(date)[i],
            stroke: LINE_COLOURS[i],
            strokeWidth: 1.2,
          }),
        ),
      ],
    }),
  };
}

export interface Curve {
  readonly label?: string;
  readonly volatilities: readonly number[];
}

/** Surfaces by expiry; for swaptions, at the tenor nearest to ten years. Those without a label are drawn faintly. */
export function chartByExpiry(run: Shown, title: string, curves: readonly Curve[]): Chart {
  const [tenor] = run.model.grid.tenors.toSorted((a, b) => Math.abs(a - SHOWN_TENOR) - Math.abs(b - SHOWN_TENOR));
  const pointsOf = ({ volatilities }: Curve): number[][] =>
    run.cells.flatMap((cell, i) =>
      cell.tenor === tenor && volatilities[i] !== MISSING ? [[cell.expiry, volatilities[i]]] : [],
    );
  const labelled = curves.filter(({ label }) => label).slice(0, LINE_COLOURS.length);
  const faint = curves.filter((curve) => !labelled.includes(curve)).slice(0, MOST_SAMPLES);
  return {
    kind: 'chart',
    title,
    caption: tenor === undefined ? undefined : `On the swap of ${significant(3)(tenor)} years.`,
    legend: legendOf(labelled.map(({ label }) => label as string)),
    draw: (Plot) => ({
      height: 240,
      x: { label: 'Expiry, in years' },
      y: { ...GRID, label: null, tickFormat: volatilityFormat(run) },
      marks: [
        ...faint.map((curve) => Plot.line(pointsOf(curve), { stroke: COLOURS.pale, strokeWidth: 1 })),
        ...labelled.map((curve, i) => Plot.line(pointsOf(curve), { stroke: LINE_COLOURS[i] })),
      ],
    }),
  };
}

export function trainingChart({ checkpoints }: NonNullable<Shown['training']>): Chart {
  return {
    kind: 'chart',
    title: 'Mean squared error, in the units that the network sees',
    legend: legendOf(['Training dates', 'Validation dates']),
    draw: (Plot) => ({
      height: 220,
      x: { label: 'Step' },
      y: { ...GRID, type: 'log', label: null, tickFormat: significant(2) },
      marks: ['trainingError', 'validationError'].map((y, i) =>
        Plot.line(checkpoints, { x: 'step', y, stroke: LINE_COLOURS[i], marker: 'dot' }),
      ),
    }),
  };
}
