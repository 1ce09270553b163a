import type { IrbFlowStatement, IrbMovement } from '@tailgrid/contracts';
import { type Amounts, type Block, type Chart, COLOURS, type Section } from '@tailgrid/report';
import { LINES } from '../attribution/movements.ts';
import { DRIVERS, type MethodName, type Settings } from '../settings.ts';
import { listing, type Shown } from './shown.ts';

type Line = (typeof LINES)[number];

const LABELS: Record<Line, string> = {
  new: 'New loans',
  exited: 'Exited loans',
  defaults: 'Defaults',
  cures: 'Cures',
  inDefault: 'Still in default',
  ead: 'EAD',
  pd: 'PD',
  lgd: 'LGD',
  maturity: 'Maturity',
  segment: 'Segment',
  regime: 'Regime',
  residual: 'Residual',
};

const METHOD_TEXTS: Record<MethodName, string> = {
  shapley: 'by Shapley values, which average over every order of the drivers and leave no residual',
  aumannShapley: 'by Aumann-Shapley values, which move EAD, PD, LGD and maturity together and leave no residual',
  sequential: 'one driver after another, so each figure depends on their order',
  taylor1: "by Taylor's first-order terms, which leave a residual",
  taylor2: "by Taylor's second-order terms, which leave a residual",
};

const changeOf = ({ openingRwa, closingRwa }: IrbMovement): number => closingRwa - openingRwa;

export function attributionSection({ request, attribution, amounts }: Shown): Section | undefined {
  if (!attribution) return undefined;
  const { method, order } = request.attribution as Settings<'attribution'>;
  const total = attribution.total as IrbMovement;
  const approximate = method === 'taylor1' || method === 'taylor2';
  const drivers = order.length > 0 ? order : DRIVERS;
  const lines = [
    ...LINES.slice(0, LINES.indexOf(DRIVERS[0])),
    ...drivers,
    ...(approximate ? ['residual' as const] : []),
  ];
  return {
    title: 'Why RWA moved',
    blocks: [
      `RWA went from ${amounts.spoken(total.openingRwa)} to ${amounts.spoken(total.closingRwa)}. The change of a loan that performed at both dates is split ${METHOD_TEXTS[method]}.`,
      waterfall(
        total,
        lines.filter((line) => total[line] !== 0),
        amounts,
      ),
      ...flowStatement(attribution.cr8 as IrbFlowStatement, total, approximate, amounts),
      ...moversTable('The largest movers', 'Loan', attribution.largestMovers, amounts),
      ...moversTable(
        'By group',
        'Group',
        attribution.groups.toSorted((a, b) => Math.abs(changeOf(b)) - Math.abs(changeOf(a))),
        amounts,
      ),
    ],
  };
}

function waterfall(total: IrbMovement, lines: readonly Line[], amounts: Amounts): Chart {
  let level = total.openingRwa;
  const steps = lines.map((line) => {
    const from = level;
    level += total[line];
    return { label: LABELS[line], from, to: level, fill: total[line] > 0 ? COLOURS.adverse : COLOURS.middle };
  });
  const standing = (label: string, to: number) => ({ label, from: 0, to, fill: COLOURS.main });
  const bars = [standing('Opening', total.openingRwa), ...steps, standing('Closing', total.closingRwa)];
  return {
    kind: 'chart',
    title: 'From opening to closing RWA',
    legend: [
      { label: 'Rise', colour: COLOURS.adverse },
      { label: 'Fall', colour: COLOURS.middle },
    ],
    draw: (Plot) => ({
      height: 56 + 26 * bars.length,
      marginTop: 8,
      marginLeft: 110,
      marginRight: 70,
      x: { label: amounts.titled('RWA'), tickFormat: amounts.tick, grid: true, ticks: 6 },
      y: { domain: bars.map(({ label }) => label), label: null, tickSize: 0 },
      marks: [
        Plot.barX(bars, { x1: 'from', x2: 'to', y: 'label', fill: 'fill', insetTop: 2, insetBottom: 2 }),
        Plot.text(bars, {
          x: ({ from, to }) => Math.max(from, to),
          y: 'label',
          text: ({ from, to }) => amounts.bare(to - from),
          textAnchor: 'start',
          dx: 5,
        }),
      ],
    }),
  };
}

function flowStatement(cr8: IrbFlowStatement, total: IrbMovement, approximate: boolean, amounts: Amounts): Block[] {
  const items: [string, number][] = [
    ['Opening RWA', total.openingRwa],
    ['Asset size: new and exited loans, and EAD', cr8.assetSize],
    ['Asset quality: PD, LGD, defaults and cures', cr8.assetQuality],
    ['Methodology and policy: the regime', cr8.methodology],
    ['Other: maturity and segment', cr8.other],
  ];
  return listing<[string, number]>({
    title: amounts.titled('In the terms of template CR8'),
    items: approximate ? [...items, ['Residual', cr8.residual]] : items,
    total: ['Closing RWA', total.closingRwa],
    fields: [
      ['Line', ([label]) => label],
      ['RWA', ([, value]) => value, amounts.bare],
    ],
  });
}

function moversTable(title: string, heading: string, items: readonly IrbMovement[], amounts: Amounts): Block[] {
  const largestLine = (movement: IrbMovement): Line =>
    LINES.reduce((best, line) => (Math.abs(movement[line]) > Math.abs(movement[best]) ? line : best));
  return listing({
    title: amounts.titled(title),
    items: items.filter((movement) => movement[largestLine(movement)] !== 0),
    fields: [
      [heading, ({ name }) => name],
      ['Opening', ({ openingRwa }) => openingRwa, amounts.bare],
      ['Closing', ({ closingRwa }) => closingRwa, amounts.bare],
      ['Change', changeOf, amounts.bare],
      ['Largest cause', (movement) => LABELS[largestLine(movement)]],
      ['Its part', (movement) => movement[largestLine(movement)], amounts.bare],
    ],
  });
}
