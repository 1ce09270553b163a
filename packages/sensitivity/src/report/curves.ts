import type { ResponsePoint, SensitivityColumn } from '@tailgrid/contracts';
import { amountsLike, type Block, type Chart, COLOURS, inPairs, significant } from '@tailgrid/report';
import { extentOf } from '../columns.ts';
import { marginFor, shortened } from './ranking.ts';
import type { Shown } from './shown.ts';

const MOST_CURVES = 12;

/** The inputs of an output that get a chart: those whose mean response moves most. */
function leadingInputs({ inputColumns, responses }: Shown, output: string): SensitivityColumn[] {
  const swingOf = ({ name }: SensitivityColumn): number => {
    const [low, high] = extentOf(
      responses.filter((point) => point.output === output && point.input === name).map(({ mean }) => mean),
    );
    return high - low;
  };
  return inputColumns
    .map((input) => ({ input, swing: swingOf(input) }))
    .sort((a, b) => b.swing - a.swing)
    .slice(0, MOST_CURVES)
    .map(({ input }) => input);
}

export function curveBlocks(result: Shown, output: string): Block[] {
  const points = result.responses.filter((point) => point.output === output);
  const charts = leadingInputs(result, output).map((input) =>
    curveOf(
      input,
      points.filter((point) => point.input === input.name),
    ),
  );
  const of = result.request.sweep?.design.grid ? ', of the gap to the mean of all points' : '';
  const bands = points.some(({ standardError }) => standardError)
    ? ` Bands are two standard errors on either side${of}.`
    : '';
  return [
    `The mean of ${output} against each input, over all values of the others. Each chart has its own scale.${bands}`,
    ...inPairs(charts),
  ];
}

function curveOf({ name, labels }: SensitivityColumn, responses: readonly ResponsePoint[]): Chart {
  const points = responses.map(({ at, mean, standardError = 0 }) => ({
    at,
    label: labels[at],
    mean,
    low: mean - 2 * standardError,
    high: mean + 2 * standardError,
  }));
  const { tick, titled } = amountsLike(Math.max(...points.map(({ mean }) => Math.abs(mean))));
  const outputAxis = { grid: true, ticks: 4, tickFormat: tick, nice: true };
  return {
    kind: 'chart',
    title: `${titled(responses[0].output)} by ${name}`,
    draw: (Plot) =>
      labels.length > 0
        ? {
            height: 50 + 20 * points.length,
            marginTop: 4,
            marginLeft: marginFor(labels),
            x: { ...outputAxis, label: null, inset: 8 },
            y: { label: null, domain: points.map(({ label }) => label), tickSize: 0, tickFormat: shortened },
            marks: [
              Plot.ruleY(points, { y: 'label', x1: 'low', x2: 'high', stroke: COLOURS.pale, strokeWidth: 6 }),
              Plot.dot(points, { y: 'label', x: 'mean', fill: COLOURS.main }),
            ],
          }
        : {
            height: 190,
            marginTop: 10,
            marginLeft: 64,
            x: { label: name, ticks: 4, tickFormat: significant(6) },
            y: { ...outputAxis, label: null, tickSize: 0 },
            marks: [
              Plot.areaY(points, { x: 'at', y1: 'low', y2: 'high', fill: COLOURS.pale, fillOpacity: 0.6 }),
              Plot.line(points, { x: 'at', y: 'mean', stroke: COLOURS.main }),
              Plot.dot(points, { x: 'at', y: 'mean', fill: COLOURS.main, r: 2 }),
            ],
          },
  };
}
