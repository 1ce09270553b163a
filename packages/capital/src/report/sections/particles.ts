import type { SplittingDiagnostics, TailParticle } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import {
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  percent,
  type Section,
  thinned,
} from '@tailgrid/report';
import { factorLabel, type ShownResult } from '../shown-result.ts';

const MOST_DRAWN = 500;

export function particlesSection(result: ShownResult): Section | undefined {
  const { splitting } = result;
  if (!splitting) return undefined;
  const { particles, steps, correction } = splitting;
  return {
    title: 'How the particles reached the tail',
    blocks: [
      `Each of ${counted(particles, 'particle')} is one possible year. Round after round, the best off were replaced by moved copies of the others, and the quantile was reached after ${counted(steps, 'replacement')}. All shared one set of secondaries; fresh ones then moved the quantile by ${result.amounts.spoken(correction)}.`,
      { kind: 'side-by-side', blocks: [descent(splitting, result), cloud(splitting.tail, result)] },
    ],
  };
}

function descent({ rounds }: SplittingDiagnostics, { level, amounts }: ShownResult): Chart {
  const ticks = [1, 0.1, 0.01, 0.001, 0.0001, 0.00001].filter((tick) => tick >= (rounds.at(-1)?.probability ?? 1));
  return {
    kind: 'chart',
    title: 'The descent',
    caption: 'Each dot is a round, in splitting-rounds.csv. The line is the level of the study.',
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      x: { label: amounts.titled('Own funds'), tickFormat: amounts.tick, ticks: 5, nice: true },
      y: { type: 'log' },
      marks: [
        Plot.axisY(ticks, { text: percent(0, 3), label: 'Chance of ending below', labelArrow: 'none' }),
        Plot.ruleY([1 - level], { stroke: COLOURS.adverse }),
        Plot.dot(thinned(rounds, MOST_DRAWN), { x: 'threshold', y: 'probability', r: 2, fill: COLOURS.main }),
      ],
    }),
  };
}

/** On the two factors that moved most, or on the only one against own funds. */
function cloud(tail: readonly TailParticle[], { factors, amounts }: ShownResult): Chart {
  const [first, second] = factors
    .map((name, i) => ({ label: factorLabel(name), of: (particle: TailParticle) => particle.factors[i] }))
    .map((factor) => ({ ...factor, squares: sum(tail.map(factor.of).map((move) => move * move)) }))
    .sort((a, b) => b.squares - a.squares);
  const vertical = second ? { label: second.label } : { label: amounts.titled('Own funds'), tickFormat: amounts.tick };
  return {
    kind: 'chart',
    title: 'The particles beyond the quantile',
    caption: 'Moves are in standard deviations. Every factor is in particles.csv.',
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      grid: true,
      x: { label: first.label, ticks: 6, nice: true },
      y: { ...vertical, ticks: 6, nice: true, tickSize: 0 },
      marks: [
        Plot.dot(thinned(tail, MOST_DRAWN), {
          x: first.of,
          y: second?.of ?? 'ownFunds',
          r: 2.6,
          fill: COLOURS.adverse,
        }),
      ],
    }),
  };
}

export function splittingTables({ splitting, factors }: ShownResult): DataTable[] {
  const keys = ['threshold', 'probability', 'sigma', 'acceptanceRate', 'moved'] as const;
  return [
    dataTable('splitting-rounds', keys, splitting?.rounds ?? []),
    {
      name: 'particles',
      columns: ['ownFunds', ...factors].map((heading) => ({ heading })),
      rows: (splitting?.tail ?? []).map((particle) => [particle.ownFunds, ...particle.factors]),
    },
  ];
}

export function splittingFigures({ splitting }: ShownResult): object | undefined {
  if (!splitting) return undefined;
  const { particles, secondaries, steps, correction, rounds } = splitting;
  return { particles, secondaries, steps, correction, rounds: rounds.length };
}
