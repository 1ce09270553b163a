import type { AssetFit } from '@tailgrid/contracts';
import { cos, sin } from '@tailgrid/numerics';
import { strongPairs } from '@tailgrid/numerics/dependence';
import { type Block, type Chart, COLOURS, fixed, type Section } from '@tailgrid/report';
import { simulatedCorrelation } from '../economy/correlation.ts';

/** The graph shows correlations of this size or more. */
const STRONG = 0.2;

export function correlationSection(fit: AssetFit): Section[] {
  const pairs = fit.pairs.filter(({ value, shock }) => value !== 0 || shock !== 0);
  if (pairs.length === 0) return [];
  const headings = ['Given or estimated', 'Shock', 'Simulated', 'Lowest safe shock', 'Highest'];
  const table: Block = {
    kind: 'table',
    title: 'Pairs of drivers',
    caption: 'A shock to one pair alone needs no repair within its safe range.',
    table: {
      columns: [{ heading: 'Pair' }, ...headings.map((heading) => ({ heading, format: fixed(3) }))],
      rows: pairs.map((pair) => [
        `${pair.first}, ${pair.second}`,
        pair.value,
        pair.shock,
        pair.simulated,
        pair.safeLow,
        pair.safeHigh,
      ]),
    },
  };
  return [{ title: 'Correlations', blocks: [graph(fit), table] }];
}

function graph(fit: AssetFit): Chart {
  const matrix = simulatedCorrelation(fit.drivers, fit);
  const nodes = fit.drivers.map((name, i, { length }) => ({
    name,
    x: sin((2 * Math.PI * i) / length),
    y: cos((2 * Math.PI * i) / length),
  }));
  const edges = strongPairs(matrix, STRONG).map(([i, j]) => ({
    x1: nodes[i].x,
    y1: nodes[i].y,
    x2: nodes[j].x,
    y2: nodes[j].y,
    colour: matrix[i][j] > 0 ? COLOURS.main : COLOURS.adverse,
    width: 6 * Math.abs(matrix[i][j]),
  }));
  return {
    kind: 'chart',
    title: `Drivers joined by a correlation of at least ${STRONG} in size`,
    caption: 'A wider line is a stronger correlation.',
    legend: [
      { label: 'Positive', colour: COLOURS.main },
      { label: 'Negative', colour: COLOURS.adverse },
    ],
    draw: (Plot) => ({
      height: 300,
      x: { axis: null, domain: [-2, 2] },
      y: { axis: null, domain: [-1.25, 1.25] },
      marks: [
        Plot.link(edges, { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', stroke: 'colour', strokeWidth: 'width' }),
        Plot.dot(nodes, { x: 'x', y: 'y', fill: COLOURS.ink, r: 4 }),
        Plot.text(nodes, { x: ({ x }) => 1.25 * x, y: ({ y }) => 1.17 * y, text: 'name' }),
      ],
    }),
  };
}
