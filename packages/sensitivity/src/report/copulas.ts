import type { FittedCopula, LocalInformation, SensitivityColumn } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, inPairs, thinned } from '@tailgrid/report';
import { columnNamed, midRanks, range } from '../columns.ts';
import { isInformation, rankingsOf, type Shown } from './shown.ts';

const MOST_INPUTS = 6;
const MOST_DOTS = 500;
const METHODS = [
  { method: 'ksg', label: 'Nearest neighbours', colour: COLOURS.main },
  { method: 'mice', label: 'MICE', colour: COLOURS.adverse },
];

type Dot = readonly [input: number, output: number];

export function copulaBlocks(result: Shown, output: string): Block[] {
  const local = result.local.filter((band) => band.output === output);
  const ranking = rankingsOf(result, output).find(([{ method }]) => isInformation(method));
  if (!ranking) return [];
  const outputRanks = midRanks(columnNamed(result.outputColumns, output).values);
  const leading = ranking.slice(0, MOST_INPUTS).map(({ input }) => columnNamed(result.inputColumns, input));
  const charts = leading.flatMap((input) => {
    const fitted = result.copulas.find((copula) => copula.output === output && copula.input === input.name);
    return [
      scatterOf(`Observed copula of ${input.name}`, input.name, output, observedDots(input, outputRanks)),
      ...(local.length > 0 ? [profileOf(local.filter((band) => band.input === input.name))] : []),
      ...(fitted ? fittedCharts(fitted) : []),
    ];
  });
  return [
    'A copula shows ranks alone: an input that tells nothing fills the square evenly. The local index shows in which of its quantiles the information lies.',
    ...inPairs(charts),
  ];
}

function observedDots({ values }: SensitivityColumn, outputRanks: readonly number[]): readonly Dot[] {
  return thinned(
    midRanks(values).map((rank, row): Dot => [rank, outputRanks[row]]),
    MOST_DOTS,
  );
}

const squareOf = (input: string, output: string) => ({
  height: 280,
  marginTop: 22,
  x: { label: `Quantile of ${input}`, domain: [0, 1], ticks: 5 },
  y: { label: `Quantile of ${output}`, domain: [0, 1], ticks: 5 },
});

function scatterOf(title: string, input: string, output: string, dots: readonly Dot[]): Chart {
  return {
    kind: 'chart',
    title,
    draw: (Plot) => ({
      ...squareOf(input, output),
      marks: [Plot.frame({ stroke: COLOURS.rule }), Plot.dot(dots, { fill: COLOURS.main, fillOpacity: 0.6, r: 1.6 })],
    }),
  };
}

function fittedCharts({ input, output, density, inputRanks, outputRanks }: FittedCopula): Chart[] {
  const side = Math.sqrt(density.length);
  const cells = range(density.length).map((cell) => {
    const [x1, y1] = [Math.floor(cell / side) / side, (cell % side) / side];
    return { x1, y1, x2: x1 + 1 / side, y2: y1 + 1 / side, density: density[cell] };
  });
  const map: Chart = {
    kind: 'chart',
    title: `MICE’s density for ${input}`,
    caption: `From 0, in white, to ${Math.max(...density).toFixed(1)}.`,
    draw: (Plot) => ({
      ...squareOf(input, output),
      color: { type: 'sqrt', domain: [0, Math.max(...density)], range: ['white', COLOURS.main] },
      marks: [
        Plot.rect(cells, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'density', shapeRendering: 'crispEdges' }),
        Plot.frame({ stroke: COLOURS.rule }),
      ],
    }),
  };
  const dots = inputRanks.map((rank, i): Dot => [rank, outputRanks[i]]);
  return [scatterOf(`Simulated copula of ${input}`, input, output, dots), map];
}

function profileOf(bands: readonly LocalInformation[]): Chart {
  const methods = METHODS.filter(({ method }) => bands.some((band) => band.method === method));
  const stepsOf = (method: string): Dot[] =>
    bands
      .filter((band) => band.method === method)
      .flatMap(({ from, to, value }): Dot[] => [
        [from, value],
        [to, value],
      ]);
  return {
    kind: 'chart',
    title: `Local index of ${bands[0].input}`,
    legend: methods.length > 1 ? methods : undefined,
    draw: (Plot) => ({
      ...squareOf(bands[0].input, bands[0].output),
      y: { label: 'Nats in the band', grid: true, tickSize: 0, ticks: 5, nice: true },
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.muted }),
        methods.map(({ method, colour }) => Plot.line(stepsOf(method), { stroke: colour })),
      ],
    }),
  };
}
