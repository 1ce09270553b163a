import type { PrimaryScenario } from '@tailgrid/contracts';
import { mean, sum } from '@tailgrid/numerics';
import { type Block, type Chart, COLOURS, counted, fixed, type Section, thinned, whole } from '@tailgrid/report';
import { factorLabel, lossAt, type ShownResult } from '../shown-result.ts';

const MOST_DRAWN = { sample: 800, tail: 250, tailInRow: 60 };
const MOST_LISTED = { scenarios: 5, factors: 5 };
const REPLAY = ' “tailgrid explain DIR --primary N” replays one of them.';

interface Factor {
  readonly label: string;
  of(scenario: PrimaryScenario): number;
}

export function tailSection(result: ShownResult): Section | undefined {
  const { tail } = result;
  if (tail.length === 0 || result.factors.length === 0) return undefined;
  const factors = leadingFirst(result);
  const charts: Block =
    factors.length === 1
      ? scatter(result, factors)
      : { kind: 'side-by-side', blocks: [scatter(result, factors), strips(result, factors)] };
  return {
    title: 'What the worst years look like',
    blocks: [
      `The tail holds ${counted(tail.length, 'scenario')}. Each risk factor’s move is in standard deviations: in about 19 years out of 20 it stays between -2 and 2.`,
      charts,
      worst(result, factors.slice(0, MOST_LISTED.factors)),
    ],
  };
}

/** By contribution if it is known. Else by the squares of the moves, so that a factor that hurts both ways counts too. */
function leadingFirst({ factors, tail, attribution }: ShownResult): Factor[] {
  return factors
    .map((name, i) => ({
      label: factorLabel(name),
      of: (scenario: PrimaryScenario) => scenario.factors[i],
      weight:
        attribution?.factors.find(({ factor }) => factor === name)?.contribution ??
        sum(tail.map(({ factors: moves }) => moves[i] * moves[i])),
    }))
    .sort((a, b) => b.weight - a.weight);
}

/** On the two leading factors, or on the only one against own funds. */
function scatter({ tail, sample, amounts }: ShownResult, [first, second]: readonly Factor[]): Chart {
  const position = { x: first.of, y: second?.of ?? 'ownFunds' };
  return {
    kind: 'chart',
    title: second ? 'The two leading risks' : 'Own funds against the risk factor',
    legend: [
      { label: 'Tail', colour: COLOURS.adverse },
      ...(sample.length > 0 ? [{ label: 'A sample of all scenarios', colour: COLOURS.pale }] : []),
    ],
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      marginLeft: second ? 30 : 60,
      grid: true,
      x: { label: first.label, ticks: 6, nice: true },
      y: {
        ticks: 6,
        nice: true,
        tickSize: 0,
        ...(second ? { label: second.label } : { label: amounts.titled('Own funds'), tickFormat: amounts.tick }),
      },
      marks: [
        Plot.dot(sample.slice(0, MOST_DRAWN.sample), { ...position, r: 1.8, fill: COLOURS.pale }),
        Plot.dot(thinned(tail, MOST_DRAWN.tail), { ...position, r: 2.6, fill: COLOURS.adverse, fillOpacity: 0.8 }),
      ],
    }),
  };
}

function strips({ tail }: ShownResult, factors: readonly Factor[]): Chart {
  const moves = factors.flatMap(({ label, of }) =>
    thinned(tail, MOST_DRAWN.tailInRow).map((scenario) => ({ label, move: of(scenario) })),
  );
  const means = factors.map(({ label, of }) => ({
    label,
    move: mean(tail.map(of)),
  }));
  return {
    kind: 'chart',
    title: 'Every risk in the tail',
    legend: [
      { label: 'Tail', colour: COLOURS.adverse },
      { label: 'Its mean', colour: COLOURS.ink },
    ],
    draw: (Plot) => ({
      height: Math.max(300, 46 + 14 * factors.length),
      marginTop: 4,
      marginLeft: 110,
      x: { label: 'Move', ticks: 5, grid: true, nice: true },
      y: { type: 'band', label: null, domain: factors.map(({ label }) => label), tickSize: 0, padding: 0.5 },
      marks: [
        Plot.ruleX([0], { stroke: COLOURS.grey }),
        Plot.dot(moves, { x: 'move', y: 'label', r: 2.6, fill: COLOURS.adverse, fillOpacity: 0.35 }),
        Plot.tickX(means, { x: 'move', y: 'label', stroke: COLOURS.ink, strokeWidth: 2 }),
      ],
    }),
  };
}

function worst(result: ShownResult, factors: readonly Factor[]): Block {
  const { tail, amounts } = result;
  const positions = [...new Set([...tail.slice(0, MOST_LISTED.scenarios).keys(), tail.length - 1])];
  return {
    kind: 'table',
    title: 'The worst scenarios, and the one at the quantile',
    caption: `All are in tail-scenarios.csv, with every factor.${result.method === 'full' ? REPLAY : ''}`,
    table: {
      columns: [
        { heading: 'Rank' },
        { heading: 'Primary', format: String },
        { heading: amounts.titled('Loss'), format: amounts.bare },
        ...factors.map(({ label }) => ({ heading: label, format: fixed(2) })),
      ],
      rows: positions.map((i) => [
        whole(i + 1),
        tail[i].primary,
        lossAt(tail[i].ownFunds, result),
        ...factors.map(({ of }) => of(tail[i])),
      ]),
      totals: [positions.length - 1],
    },
  };
}
