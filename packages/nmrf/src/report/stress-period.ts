import type { NmrfStressPeriod } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, type Section } from '@tailgrid/report';
import { className, type Shown } from './shown.ts';

export function stressPeriodSection(result: Shown): Section | undefined {
  const { stressPeriods } = result.capital;
  if (stressPeriods.length === 0) return undefined;
  const facts: Block = {
    kind: 'facts',
    facts: stressPeriods.map(({ riskClass, from, to }) => ({ label: className(riskClass), value: `${from} to ${to}` })),
  };
  const lead = result.request.stressPeriod
    ? 'The run file gives the period.'
    : 'For each class, the period is the window in which today’s positions would have the greatest sum of charges.';
  const charts = stressPeriods.filter(({ candidates }) => candidates.length > 1).map((one) => sumsChart(one, result));
  return { title: 'Stress period', blocks: [lead, facts, ...charts] };
}

function sumsChart({ riskClass, from, to, candidates }: NmrfStressPeriod, { amounts }: Shown): Chart {
  const points = candidates.map((one) => ({ start: new Date(one.from), sum: one.sum, chosen: one.from === from }));
  return {
    kind: 'chart',
    title: `${className(riskClass)}: the sum of charges in each window`,
    caption: 'Every window is in stress-periods.csv.',
    legend: [
      { label: 'The stress period', colour: COLOURS.pale },
      { label: 'Its sum', colour: COLOURS.adverse },
    ],
    draw: (Plot) => ({
      height: 230,
      marginTop: 26,
      marginBottom: 54,
      x: { type: 'utc', label: 'First day of the window' },
      y: {
        label: amounts.titled('Sum'),
        tickFormat: amounts.tick,
        zero: true,
        nice: true,
        grid: true,
        ticks: 4,
        tickSize: 0,
      },
      marks: [
        Plot.rect([0], { x1: () => new Date(from), x2: () => new Date(to), fill: COLOURS.pale, fillOpacity: 0.45 }),
        Plot.line(points, { x: 'start', y: 'sum', stroke: COLOURS.main }),
        Plot.dot(points, { filter: 'chosen', x: 'start', y: 'sum', r: 4, fill: COLOURS.adverse }),
      ],
    }),
  };
}
