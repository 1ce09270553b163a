import { type Block, type Chart, COLOURS, fixed, inPairs, percent, significant } from '@tailgrid/report';
import { indexText, isInformation, METHOD_TITLES, type RankedIndex, rankingsOf, type Shown } from './shown.ts';

const MOST_INPUTS_DRAWN = 20;
const MOST_INTERACTIONS_SHOWN = 10;
const MOST_LABEL_CHARACTERS = 22;

export function shortened(label: string): string {
  return label.length > MOST_LABEL_CHARACTERS ? `${label.slice(0, MOST_LABEL_CHARACTERS - 1)}…` : label;
}

/** Room for labels beside a chart, in pixels. */
export function marginFor(labels: readonly string[]): number {
  return 16 + 6.5 * Math.max(...labels.map((label) => shortened(label).length));
}

export function rankingBlocks(result: Shown, output: string): Block[] {
  const rankings = rankingsOf(result, output);
  if (rankings.length === 0) return [];
  const confidence = percent(0, 1)(result.request.confidence);
  const has = (key: keyof RankedIndex): boolean => rankings.flat().some((index) => index[key] !== undefined);
  const notes = [
    ...(has('low') ? [`Intervals are at ${confidence}.`] : []),
    ...(has('rho') ? ['Mutual information is in nats, and ρ is the correlation of a normal pair with as much.'] : []),
  ];
  const number = (heading: string) => ({ heading, format: indexText });
  const table: Block = {
    kind: 'table',
    title: 'Indices',
    caption: notes.join(' ') || undefined,
    table: {
      columns: [{ heading: 'Method' }, { heading: 'Input' }, ...['Value', 'Low', 'High', 'Threshold', 'ρ'].map(number)],
      rows: rankings
        .flat()
        .map(({ method, input, rank, value, low, high, threshold, rho }) => [
          rank === 1 ? METHOD_TITLES[method] : undefined,
          input,
          value,
          low,
          high,
          threshold,
          rho,
        ]),
    },
  };
  return [
    ...inPairs(rankings.map(chartOf)),
    table,
    ...interactionBlocks(result, output),
    ...regressionBlocks(result, output),
  ];
}

function chartOf(ranking: readonly RankedIndex[]): Chart {
  const indices = ranking.slice(0, MOST_INPUTS_DRAWN);
  const { method } = indices[0];
  const inputs = indices.map(({ input }) => input);
  const tested = indices.filter(({ threshold }) => threshold !== undefined);
  const isByChance = ({ value, threshold }: RankedIndex): boolean => threshold !== undefined && value <= threshold;
  return {
    kind: 'chart',
    title: METHOD_TITLES[method],
    legend:
      tested.length > 0
        ? [{ label: 'Threshold: chance alone can give this much', colour: COLOURS.adverse }]
        : undefined,
    draw: (Plot) => ({
      height: 50 + 26 * indices.length,
      marginTop: 4,
      marginLeft: marginFor(inputs),
      x: { label: isInformation(method) ? 'Nats' : 'Share of the variance', grid: true, ticks: 5, nice: true },
      y: { label: null, domain: inputs, tickSize: 0, tickFormat: shortened },
      marks: [
        Plot.barX(indices, {
          y: 'input',
          x: 'value',
          fill: (index) => (isByChance(index) ? COLOURS.pale : COLOURS.middle),
        }),
        Plot.ruleY(
          indices.filter(({ low }) => low !== undefined),
          { y: 'input', x1: 'low', x2: 'high', stroke: COLOURS.ink, strokeWidth: 1.5 },
        ),
        Plot.ruleX([0], { stroke: COLOURS.muted }),
        Plot.tickX(tested, { y: 'input', x: 'threshold', stroke: COLOURS.adverse, strokeWidth: 2 }),
      ],
    }),
  };
}

function interactionBlocks({ interactions }: Shown, output: string): Block[] {
  const largest = interactions
    .filter((pair) => pair.output === output)
    .sort((a, b) => b.value - a.value)
    .slice(0, MOST_INTERACTIONS_SHOWN);
  if (largest.length === 0) return [];
  const columns = [
    { heading: 'Inputs' },
    ...['Value', 'Low', 'High'].map((heading) => ({ heading, format: indexText })),
  ];
  const rows = largest.map(({ input, other, value, low, high }) => [`${input} and ${other}`, value, low, high]);
  const caption = 'The share of the variance that two inputs explain together, beyond what each does alone.';
  return [{ kind: 'table', title: 'The largest interactions', caption, table: { columns, rows } }];
}

function regressionBlocks({ regressions }: Shown, output: string): Block[] {
  return regressions
    .filter((regression) => regression.output === output)
    .map(({ r2, heldOutR2, terms }) => ({
      kind: 'table',
      title: 'Least squares on all inputs',
      caption: `R² is ${fixed(3)(r2)}${heldOutR2 === undefined ? '' : `, and ${fixed(3)(heldOutR2)} on points left out of the fit`}.`,
      table: {
        columns: [
          { heading: 'Term' },
          ...['Coefficient', 'Standard error'].map((heading) => ({ heading, format: significant(4) })),
        ],
        rows: terms.map(({ term, coefficient, standardError }) => [term, coefficient, standardError]),
      },
    }));
}
