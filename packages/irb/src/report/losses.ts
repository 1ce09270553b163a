import type { IrbLosses } from '@tailgrid/contracts';
import {
  type Amounts,
  type Block,
  type Chart,
  COLOURS,
  counted,
  fixed,
  percent,
  type Section,
  significant,
} from '@tailgrid/report';
import type { Settings } from '../settings.ts';
import { type LossFigures, lossFigures } from './figures.ts';
import { type Contribution, contributionsOf } from './loan-tables.ts';
import { confidenceText, type Field, listing, type Shown } from './shown.ts';
import { binsOf } from './tables.ts';

export function lossesSection({ request, losses, amounts }: Shown): Section | undefined {
  if (!losses) return undefined;
  const { confidence, scenarios } = request.losses as Settings<'losses'>;
  const figures = lossFigures(losses);
  const { defaulted, sectors, stresses } = figures;
  const apart = defaulted?.loans
    ? ` Left out: ${counted(defaulted.loans, 'loan')} in default, with an expected loss of ${amounts.spoken(defaulted.expectedLoss)}.`
    : '';
  const contribution: Field<Omit<Contribution, 'obligor'>>[] = [
    ['EAD', ({ ead }) => ead, amounts.bare],
    ['Expected loss', ({ expectedLoss }) => expectedLoss, amounts.bare],
    ['Shortfall', ({ es }) => es, amounts.bare],
    ['Share', ({ es }) => (figures.es > 0 ? es / figures.es : undefined), percent(1)],
  ];
  return {
    title: 'Losses over one year',
    blocks: [
      `In ${counted(scenarios, 'scenario')} of ${counted(figures.names, 'name')}, the loss stays within ${amounts.spoken(figures.var)} with a confidence of ${confidenceText(confidence)}. The PDs and LGDs are the bank's own, before any floor.${apart}`,
      ...(losses.histogram.length > 0 ? [distribution(losses, figures, amounts)] : []),
      ...measures(figures, amounts),
      ...listing({
        title: amounts.titled('Contributions by sector'),
        items: sectors.length > 1 ? sectors.toSorted((a, b) => b.es - a.es) : [],
        fields: [['Sector', ({ sector }) => sector], ...contribution],
      }),
      ...listing({
        title: amounts.titled('The largest contributions'),
        caption: 'All of them together make the expected shortfall.',
        items: [...contributionsOf(request, losses)].sort((a, b) => b.es - a.es),
        fields: [['Obligor', ({ obligor }) => obligor], ...contribution],
      }),
      ...listing({
        title: amounts.titled('Stresses'),
        caption: "The loss to expect when every sector's factor has this value.",
        items: stresses,
        fields: [
          ['Factor', ({ factor }) => factor, fixed(2)],
          ['Chance of worse', ({ probability }) => probability, percent(3)],
          ['Loss', ({ loss }) => loss, amounts.bare],
        ],
      }),
    ],
  };
}

function measures(figures: LossFigures, amounts: Amounts): Block[] {
  const { expectedLoss, standardErrors: errors, asrfVar, granularityAdjustment, herfindahl } = figures;
  const notes = [
    'The one-factor model, on which the regulation rests, has no sectors and infinitely many names.',
    granularityAdjustment !== undefined && `Its granularity adjustment is ${amounts.spoken(granularityAdjustment)}.`,
    herfindahl &&
      `By the Herfindahl index, the portfolio is as concentrated as ${significant(3)(1 / herfindahl)} equal names.`,
  ];
  return listing<[string, number, number | undefined, number]>({
    title: amounts.titled('Beside the one-factor model'),
    caption: notes.filter(Boolean).join(' '),
    items: [
      ['Expected loss', expectedLoss, undefined, expectedLoss],
      ['VaR', figures.var, errors.var, asrfVar],
      ['VaR less expected loss', figures.economicCapital, errors.var, asrfVar - expectedLoss],
      ['Expected shortfall', figures.es, errors.es, figures.asrfEs],
    ],
    fields: [
      ['Measure', (row) => row[0]],
      ['Simulated', (row) => row[1], amounts.bare],
      ['Standard error', (row) => row[2], amounts.bare],
      ['One factor', (row) => row[3], amounts.bare],
    ],
  });
}

function distribution(losses: IrbLosses, figures: LossFigures, amounts: Amounts): Chart {
  const bins = binsOf(losses).filter(({ probability }) => probability > 0);
  const base = Math.min(1e-3, ...bins.map(({ probability }) => probability)) / 3;
  const marks = [
    { label: 'Expected loss', at: figures.expectedLoss, dy: -6 },
    { label: 'VaR', at: figures.var, dy: -6 },
    { label: 'Shortfall', at: figures.es, dy: -18 },
  ];
  return {
    kind: 'chart',
    title: 'The loss distribution',
    caption: 'The scale of probability is logarithmic, so that the tail can be seen.',
    draw: (Plot) => ({
      height: 320,
      marginTop: 44,
      marginLeft: 64,
      x: { label: amounts.titled('Loss'), tickFormat: amounts.tick, domain: [0, losses.histogramTop], ticks: 8 },
      y: { label: 'Probability', type: 'log', domain: [base, 1], grid: true, ticks: 5, tickFormat: '~%' },
      marks: [
        Plot.rect(bins, {
          x1: 'from',
          x2: 'to',
          y1: base,
          y2: 'probability',
          fill: ({ from }) => (from >= figures.var ? COLOURS.adverse : COLOURS.middle),
          insetRight: 1,
        }),
        Plot.ruleX(marks, { x: 'at', stroke: COLOURS.ink, strokeDasharray: '3 3' }),
        ...marks.map((mark) =>
          Plot.text([mark], { x: 'at', text: 'label', frameAnchor: 'top', lineAnchor: 'bottom', dy: mark.dy }),
        ),
      ],
    }),
  };
}
