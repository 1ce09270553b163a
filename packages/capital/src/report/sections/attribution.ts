import type { Attribution, FactorCapital } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, percent, type Section } from '@tailgrid/report';
import { factorLabel, type ShownResult } from '../shown-result.ts';

const MOST_FACTORS_DRAWN = 12;

const HOW_TO_GET_IT: Block = {
  kind: 'note',
  tone: 'plain',
  lines: [
    'This run did not value each risk factor alone. For stand-alone capital, diversification and each factor’s contribution, add “attribution: true” to the run file. It takes more projections.',
  ],
};

export function attributionSection(result: ShownResult): Section | undefined {
  if (result.method !== 'full') return undefined;
  const title = 'Which risks need the capital';
  const { attribution, amounts } = result;
  if (!attribution) return { title, blocks: [HOW_TO_GET_IT] };
  const { diversification } = attribution;
  const ranked = attribution.factors.toSorted((a, b) => b.contribution - a.contribution);
  const isVisible = ({ standAlone, contribution }: FactorCapital): boolean =>
    [standAlone, contribution].some((capital) => amounts.bare(capital) !== amounts.bare(0));
  const effect =
    diversification >= 0
      ? `need ${amounts.spoken(diversification)} less`
      : `need ${amounts.spoken(-diversification)} more`;
  return {
    title,
    blocks: [
      `A risk’s stand-alone capital is what it would need if nothing else moved. Its contribution is what it costs in the scenarios that set the SCR. Taken together, the risks ${effect} than they do one by one.`,
      ...(ranked.some(isVisible) ? [bars(ranked, result)] : []),
      sums({ ...attribution, factors: ranked }, result),
    ],
  };
}

function bars(ranked: readonly FactorCapital[], { amounts }: ShownResult): Chart {
  const drawn = ranked.slice(0, MOST_FACTORS_DRAWN);
  return {
    kind: 'chart',
    title:
      drawn.length < ranked.length
        ? `The ${drawn.length} risks that contribute most`
        : 'Each risk, alone and with the others',
    legend: [
      { label: 'Stand-alone capital', colour: COLOURS.pale },
      { label: 'Contribution to the SCR', colour: COLOURS.main },
    ],
    draw: (Plot) => ({
      height: 46 + 26 * drawn.length,
      marginTop: 4,
      marginLeft: 120,
      x: { label: amounts.titled('Capital'), tickFormat: amounts.tick, ticks: 6, grid: true },
      y: {
        label: null,
        domain: drawn.map(({ factor }) => factor),
        tickFormat: factorLabel,
        tickSize: 0,
        padding: 0.25,
      },
      marks: [
        Plot.barX(drawn, { x: 'standAlone', y: 'factor', fill: COLOURS.pale }),
        Plot.barX(drawn, { x: 'contribution', y: 'factor', fill: COLOURS.main, insetTop: 5, insetBottom: 5 }),
        Plot.ruleX([0]),
      ],
    }),
  };
}

function sums(
  { factors, expectedLoss, diversification, interaction }: Attribution,
  { scr, amounts }: ShownResult,
): Block {
  const row = (label: string, standAlone?: number, contribution?: number) => [
    label,
    standAlone,
    contribution,
    scr > 0 && contribution !== undefined ? contribution / scr : undefined,
  ];
  const rows = [
    ...factors.map(({ factor, standAlone, contribution }) => row(factorLabel(factor), standAlone, contribution)),
    row('Loss when no risk moves', expectedLoss, expectedLoss),
    row('Diversification', -diversification, undefined),
    row('Interaction', undefined, interaction),
    row('SCR', scr, scr),
  ];
  return {
    kind: 'table',
    title: amounts.titled('Two ways to add up to the SCR'),
    caption: 'A negative amount is a gain. Interaction is the loss that risks cause only by moving together.',
    table: {
      columns: [
        { heading: 'Risk' },
        { heading: 'Stand-alone', format: amounts.bare },
        { heading: 'Contribution', format: amounts.bare },
        { heading: 'Share of the SCR', format: percent(0) },
      ],
      rows,
      totals: [rows.length - 1],
    },
  };
}
