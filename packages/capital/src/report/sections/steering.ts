import type { Steering } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import { type Block, type Chart, COLOURS, counted, type DataTable, type Section, whole } from '@tailgrid/report';
import { factorLabel, type ShownResult } from '../shown-result.ts';

/** The share of the valued scenarios, at each end, that would squeeze the rest into a corner of the chart. */
const TRIMMED = 0.05;

export function steeringSection(result: ShownResult): Section | undefined {
  const { steering } = result;
  if (!steering) return undefined;
  const { screened, valued, secondaries } = steering;
  const chart = againstModel(steering, result);
  return {
    title: 'How the quantile was found',
    blocks: [
      `A proxy, a fast stand-in for the model, ranked ${counted(screened, 'scenario')} of the coming year. The model then valued ${whole(valued)} of them, most near the quantile, on ${counted(secondaries, 'secondary', 'secondaries')} each, and its values corrected the proxy’s quantile. A poorer proxy would give a wider interval.`,
      result.factors.length > 1 ? { kind: 'side-by-side', blocks: [chart, tailMap(steering, result)] } : chart,
      correction(steering, result),
    ],
  };
}

function againstModel({ primaries, proxyQuantile }: Steering, { amounts, quantile }: ShownResult): Chart {
  const trimmed = Math.floor(TRIMMED * primaries.length);
  const points = primaries.toSorted((a, b) => a.proxy - b.proxy).slice(trimmed, primaries.length - 2 * trimmed);
  const axis = { ticks: 5, nice: true, tickFormat: amounts.tick };
  return {
    kind: 'chart',
    title: 'Own funds, by proxy and by model',
    caption: 'The scenarios furthest from the quantile are not drawn.',
    legend: [
      { label: 'Valued scenario', colour: COLOURS.middle },
      { label: 'Quantile', colour: COLOURS.adverse },
    ],
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      grid: true,
      x: { ...axis, label: amounts.titled('Proxy') },
      y: { ...axis, label: amounts.titled('Model'), tickSize: 0 },
      marks: [
        Plot.dot(points, { x: 'proxy', y: 'ownFunds', r: 1.8, fill: COLOURS.middle, fillOpacity: 0.7 }),
        Plot.ruleX([proxyQuantile], { stroke: COLOURS.adverse }),
        Plot.ruleY([quantile], { stroke: COLOURS.adverse }),
      ],
    }),
  };
}

/** On the two factors that move most in the tail, whichever way. */
function tailMap({ primaries }: Steering, { factors, quantile }: ShownResult): Chart {
  const tail = primaries.filter(({ ownFunds }) => ownFunds <= quantile);
  const rest = primaries.filter(({ ownFunds }) => ownFunds > quantile);
  const moves = factors.map((_, i) => sum(tail.map((one) => one.factors[i] * one.factors[i])));
  const [x, y] = [...factors.keys()].sort((a, b) => moves[b] - moves[a]);
  const positions = (some: typeof primaries): number[][] => some.map((one) => [one.factors[x], one.factors[y]]);
  return {
    kind: 'chart',
    title: 'The two leading risks',
    caption: 'Moves are in standard deviations.',
    legend: [
      { label: 'Below the quantile', colour: COLOURS.adverse },
      { label: 'Above it', colour: COLOURS.pale },
    ],
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      marginLeft: 30,
      grid: true,
      x: { label: factorLabel(factors[x]), ticks: 6, nice: true },
      y: { label: factorLabel(factors[y]), ticks: 6, nice: true, tickSize: 0 },
      marks: [
        Plot.dot(positions(rest), { r: 1.8, fill: COLOURS.pale }),
        Plot.dot(positions(tail), { r: 1.8, fill: COLOURS.adverse, fillOpacity: 0.8 }),
      ],
    }),
  };
}

function correction({ proxyQuantile, proxyTerms, misfit }: Steering, { amounts, quantile }: ShownResult): Block {
  return {
    kind: 'table',
    title: amounts.titled('The quantile of own funds in one year'),
    caption: `Near it, the model strays from the proxy by about ${amounts.spoken(misfit)}, net of noise. The scenarios drawn above are in steering.csv.`,
    table: {
      columns: [{ heading: 'Source' }, { heading: 'Amount', format: amounts.bare }],
      rows: [
        [`The proxy, a polynomial of ${counted(proxyTerms, 'term')}`, proxyQuantile],
        ['The model’s correction', quantile - proxyQuantile],
        ['Quantile', quantile],
      ],
      totals: [2],
    },
  };
}

export function steeringTable({ steering, factors }: ShownResult): DataTable {
  return {
    name: 'steering',
    columns: ['proxy', 'model', 'standardError', ...factors].map((heading) => ({ heading })),
    rows: (steering?.primaries ?? []).map((one) => [one.proxy, one.ownFunds, one.standardError, ...one.factors]),
  };
}

/** For result.json, which holds small figures only. */
export function steeringFigures({ steering }: ShownResult): object | undefined {
  if (!steering) return undefined;
  const { primaries: _, ...figures } = steering;
  return figures;
}
