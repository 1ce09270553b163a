import type { CentredPoint } from '@tailgrid/contracts';
import { centred, mean, weightedSum } from '@tailgrid/numerics';
import { type Block, type Chart, COLOURS, percent, significant, thinned } from '@tailgrid/report';
import { curveInputs, groupText } from '../centring.ts';
import { columnNamed, groupsBy, range } from '../columns.ts';
import type { Centre } from '../request.ts';
import type { Shown } from './shown.ts';

const MOST_LEVELS = 9;
const MOST_GROUPS_DRAWN = 40;
const MOST_POINTS_DRAWN = 100;
const PALETTE = [COLOURS.main, COLOURS.adverse, COLOURS.sand, COLOURS.middle, COLOURS.grey, COLOURS.ink];

export interface PlacedPoint extends CentredPoint {
  /** The centred input's value. */
  readonly at: number;
  readonly within: string;
}

export interface Move {
  readonly output: string;
  readonly from: number;
  readonly to: number;
  readonly relativeChange?: number;
}

/** Such as "shift = 0.068". */
export function referenceText(centre: Centre): string {
  return [centre, ...centre.holding].map(({ input, at }) => `${input} = ${at}`).join(', ');
}

export function placedPoints({ request: { centre }, centred, inputColumns }: Shown): PlacedPoint[] {
  if (!centre) return [];
  const [{ values }, grouping] = [columnNamed(inputColumns, centre.input), curveInputs(centre, inputColumns)];
  return centred.map((point) => ({ ...point, at: values[point.point], within: groupText(grouping, point.point) }));
}

/** From each value of the centred input to each other, along the line that fits the relative changes of all groups. */
export function movesOf(all: readonly PlacedPoint[], output: string): Move[] {
  const points = all.filter((point) => point.output === output);
  const sign = Math.sign(points[0]?.reference);
  const levels = thinned(
    [...new Set(points.map(({ at }) => at))].sort((a, b) => a - b),
    MOST_LEVELS,
  );
  if (levels.length < 2 || sign === 0 || points.some(({ reference }) => Math.sign(reference) !== sign)) return [];
  const [xs, ys] = [points.map(({ at }) => at), points.map(({ relativeChange = 0 }) => relativeChange)];
  const gaps = centred(xs);
  const slope = weightedSum(gaps, ys) / weightedSum(gaps, gaps);
  const sizeAt = (x: number): number => Math.abs(sign + mean(ys) + slope * (x - mean(xs)));
  return levels.flatMap((from) =>
    levels.map((to) => ({
      output,
      from,
      to,
      relativeChange: sizeAt(from) > 0 ? (slope * (to - from)) / sizeAt(from) + 0 : undefined,
    })),
  );
}

export function centredBlocks(result: Shown, output: string): Block[] {
  const { centre } = result.request;
  if (!centre) return [];
  const points = placedPoints(result).filter((point) => point.output === output);
  const moves = movesOf(points, output);
  const levels = [...new Set(moves.map(({ from }) => from))];
  const level = significant(4);
  const table: Block = {
    kind: 'table',
    title: `Change in ${output} as ${centre.input} moves`,
    caption: 'From a row’s value to a column’s, along one straight line fitted to all groups.',
    table: {
      columns: [{ heading: 'From' }, ...levels.map((to) => ({ heading: level(to), format: percent(2) }))],
      rows: levels.map((from) => [
        level(from),
        ...moves.filter((move) => move.from === from).map((move) => move.relativeChange),
      ]),
    },
  };
  return [chartOf(points, centre), ...(moves.length > 0 ? [table] : [])];
}

function chartOf(points: readonly PlacedPoint[], centre: Centre): Chart {
  const groups = groupsBy(range(points.length), (i) => points[i].within);
  const lines = thinned(groups, MOST_GROUPS_DRAWN).map((rows) =>
    thinned(
      rows.map((i) => points[i]).sort((a, b) => a.at - b.at),
      MOST_POINTS_DRAWN,
    ),
  );
  const isRelative = points.every(({ relativeChange }) => relativeChange !== undefined);
  const scaled = ({ change, reference, changeStandardError = 0 }: PlacedPoint, errors = 0): number =>
    (change + errors * changeStandardError) / (isRelative ? Math.abs(reference) : 1);
  const isNamed = lines.length > 1 && lines.length <= PALETTE.length;
  const colourOf = (line: number): string => (isNamed ? PALETTE[line] : COLOURS.main);
  const withErrors = points[0].changeStandardError !== undefined;
  return {
    kind: 'chart',
    title: `${points[0].output}, against its value at ${referenceText(centre)}`,
    caption: withErrors ? 'Bands are two standard errors on either side, from the replicates.' : undefined,
    legend: isNamed ? lines.map(([{ within }], line) => ({ label: within, colour: colourOf(line) })) : undefined,
    draw: (Plot) => ({
      height: 260,
      marginTop: 10,
      marginLeft: 64,
      x: { label: centre.input },
      y: { label: null, grid: true, tickSize: 0, tickFormat: isRelative ? percent(0, 4) : significant(6) },
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.muted }),
        lines.flatMap((line, i) => [
          Plot.areaY(line, {
            x: 'at',
            y1: (p) => scaled(p, -2),
            y2: (p) => scaled(p, 2),
            fill: colourOf(i),
            fillOpacity: 0.15,
          }),
          Plot.line(line, { x: 'at', y: (p) => scaled(p), stroke: colourOf(i) }),
        ]),
      ],
    }),
  };
}
