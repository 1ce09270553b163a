import type { IrbCost, IrbSolvency, IrbTotals } from '@tailgrid/contracts';
import type { BOUNDS } from '@tailgrid/credit';
import {
  type Amounts,
  type Chart,
  COLOURS,
  counted,
  type Format,
  namesAxis,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import { type Field, listing, MOST_ROWS, rate, type Shown } from './shown.ts';

const BOUND_TEXTS: Record<(typeof BOUNDS)[number], string> = {
  pdFloor: 'The PD floor',
  lgdFloor: 'The LGD floor',
  maturityFloor: 'The least maturity',
  maturityCap: 'The cap on maturity',
};

export function weightsSection({ request, weights, amounts }: Shown): Section | undefined {
  if (!weights) return undefined;
  const bounds = weights.bounds.map(
    ({ name, count }) => `${BOUND_TEXTS[name as keyof typeof BOUND_TEXTS]} holds ${counted(count, 'loan')}.`,
  );
  const groups = weights.groups.toSorted((a, b) => b.rwa - a.rwa);
  const table = listing({
    title: amounts.titled(`By ${request.groupBy === 'assetClass' ? 'asset class' : request.groupBy}`),
    caption: [...bounds, 'Each loan is in the table of exposures.'].join(' '),
    items: groups,
    total: weights.total,
    fields: [
      ['Group', ({ group }) => group ?? 'Total'],
      ['Loans', ({ loans }) => loans, whole],
      ['EAD', ({ ead }) => ead, amounts.bare],
      ['RWA', ({ rwa }) => rwa, amounts.bare],
      ['RWA / EAD', ({ density }) => density, percent(1)],
      ['Expected loss', ({ expectedLoss }) => expectedLoss, amounts.bare],
    ],
  });
  return { title: 'Risk-weighted assets', blocks: [groupsChart(groups.slice(0, MOST_ROWS), amounts), ...table] };
}

function groupsChart(groups: readonly IrbTotals[], amounts: Amounts): Chart {
  const names = groups.map(({ group = '' }) => group);
  return {
    kind: 'chart',
    title: 'Exposure, and what it weighs',
    legend: [
      { label: 'EAD', colour: COLOURS.pale },
      { label: 'RWA', colour: COLOURS.main },
    ],
    draw: (Plot) => ({
      ...namesAxis(names),
      x: { label: amounts.titled('Amount'), tickFormat: amounts.tick, grid: true, nice: true, ticks: 6 },
      marks: [
        Plot.barX(groups, { x: 'ead', y: (_, row) => row, fill: COLOURS.pale, insetTop: 1, insetBottom: 1 }),
        Plot.barX(groups, { x: 'rwa', y: (_, row) => row, fill: COLOURS.main, insetTop: 6, insetBottom: 6 }),
      ],
    }),
  };
}

export function addOnsSection({ addOns, amounts }: Shown): Section | undefined {
  if (addOns.length === 0) return undefined;
  const costs: Field<IrbCost>[] = [
    ['Loans', ({ loans }) => loans, whole],
    ['RWA', ({ rwaChange }) => rwaChange, amounts.bare],
    ['First order', ({ order1 }) => order1, amounts.bare],
    ['Second order', ({ order2 }) => order2, amounts.bare],
    ['Expected loss', ({ expectedLossChange }) => expectedLossChange, amounts.bare],
    ['Capital', ({ capitalChange }) => capitalChange, amounts.bare],
  ];
  const blocks = listing({
    title: amounts.titled('What each would add'),
    caption:
      "Each is costed alone. The change in RWA is exact, with Taylor's estimates beside it; add-ons.csv has each by group.",
    items: addOns.map(({ name, total }) => ({ ...(total as IrbCost), name })),
    fields: [['Add-on', ({ name }) => name], ...costs],
  });
  return { title: 'The cost of add-ons', blocks };
}

export function solvencySection({ solvency, amounts: { spoken } }: Shown): Section | undefined {
  if (!solvency) return undefined;
  const lines: [string, keyof IrbSolvency, Format][] = [
    ['Credit RWA', 'creditRwa', spoken],
    ['With market and operational risk', 'unflooredRwa', spoken],
    ['Rate of the output floor', 'outputFloorRate', percent(1)],
    ['Output floor', 'outputFloor', spoken],
    ['Total RWA', 'totalRwa', spoken],
    ['Own funds over credit RWA (Cooke)', 'cookeRatio', rate],
    ['Own funds over total RWA (McDonough)', 'mcDonoughRatio', rate],
    ['Meets the minimum of 8%', 'meetsMinimum', (met) => (met ? 'yes' : 'no')],
    ['Meets 10.5%, with the buffer', 'meetsBuffer', (met) => (met ? 'yes' : 'no')],
  ];
  const facts = lines.flatMap(([label, key, format]) =>
    solvency[key] === undefined ? [] : { label, value: format(Number(solvency[key])) },
  );
  return { title: 'The whole bank', blocks: [{ kind: 'facts', facts }] };
}
