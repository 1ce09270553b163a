import type { ScreeningDiagnostics } from '@tailgrid/contracts';
import {
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  fixed,
  type Section,
  thinned,
  whole,
} from '@tailgrid/report';
import type { ShownResult } from '../shown-result.ts';

const MOST_DRAWN = 600;
const LEGEND = [
  { label: 'Tail', colour: COLOURS.adverse },
  { label: 'The next worst', colour: COLOURS.middle },
];

export function screeningSection(result: ShownResult): Section | undefined {
  const { screening } = result;
  if (!screening) return undefined;
  const effort = zoneChart(screening, result, {
    title: 'Where the secondaries went',
    caption: 'The scenarios nearest to the quantile matter most.',
    x: 'secondaries',
    label: 'Secondaries',
  });
  const order = zoneChart(screening, result, {
    title: 'How early the tail was found',
    caption: 'A perfect order would put all of the tail on the left.',
    x: 'position',
    label: 'Place in the order of screening',
  });
  return {
    title: 'The quantile zone',
    blocks: [
      findingOf(screening),
      screening.psi === undefined ? effort : { kind: 'side-by-side', blocks: [order, effort] },
    ],
  };
}

function findingOf({ primaries, screened, rank, settled, psi }: ScreeningDiagnostics): string {
  const valued = `The model valued ${screened === primaries ? 'all' : whole(screened)} of ${counted(primaries, 'primary scenario')}, and spent most on the worst. Those are in quantile-zone.csv.`;
  if (psi === undefined) return valued;
  const found = `The worst ${whole(rank)} were all among the first ${whole(psi * rank)} screened, a ratio (psi) of ${fixed(2)(psi)}.`;
  return `${valued} ${found}${settled ? '' : ' The budget ended while they were still changing.'}`;
}

function zoneChart(
  { zone, rank }: ScreeningDiagnostics,
  { quantile, amounts }: ShownResult,
  { title, caption, x, label }: { title: string; caption: string; x: string; label: string },
): Chart {
  const marks = zone.map((primary, i) => ({ ...primary, colour: LEGEND[i < rank ? 0 : 1].colour }));
  return {
    kind: 'chart',
    title,
    caption: `${caption} The line is the quantile.`,
    legend: LEGEND,
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      x: { label, ticks: 5, zero: true, nice: true },
      y: {
        label: amounts.titled('Own funds'),
        tickFormat: amounts.tick,
        ticks: 5,
        grid: true,
        nice: true,
        tickSize: 0,
      },
      marks: [
        Plot.ruleY([quantile], { stroke: COLOURS.grey }),
        Plot.dot(thinned(marks, MOST_DRAWN), { x, y: 'ownFunds', r: 2.2, fill: 'colour', fillOpacity: 0.8 }),
      ],
    }),
  };
}

export function quantileZoneTable({ screening }: ShownResult): DataTable {
  const keys = ['primary', 'position', 'ownFunds', 'standardError', 'secondaries'] as const;
  return dataTable('quantile-zone', keys, screening?.zone ?? []);
}

export function screeningFigures({ screening }: ShownResult): object | undefined {
  if (!screening) return undefined;
  const { primaries, screened, rank, settled, psi, sensitivities, calibrationPoints } = screening;
  const measured = sensitivities.length > 0 ? sensitivities : undefined;
  return { primaries, screened, rank, settled, psi, sensitivities: measured, calibrationPoints };
}
