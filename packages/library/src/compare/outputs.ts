import { ENGINE_VERSION } from '@tailgrid/engine';
import {
  amountsLike,
  type Block,
  type Chart,
  COLOURS,
  counted,
  csvOf,
  dataTable,
  jsonText,
  pageOf,
  percent,
  printable,
  type Report,
  significant,
  type Table,
  tableText,
  whole,
} from '@tailgrid/report';
import { REPORT_FILE } from '../outputs.ts';
import { type KeptFile, replaceFiles } from '../replace-files.ts';
import type { Comparison } from './compare.ts';

const LINE_COLOURS = [COLOURS.main, COLOURS.adverse, COLOURS.middle, COLOURS.ink, COLOURS.sand, COLOURS.grey];
const KEY =
  'Error is the root mean square over the seeds, and margin is half the width of the 95% interval, both as shares of the reference. Held counts the intervals that contain it.';

/** For a terminal. */
export function comparisonText(comparison: Comparison): string {
  const cautions = comparison.warnings.map((warning) => `Warning: ${printable(warning)}`).join('\n');
  return `${[referenceText(comparison), tableText(tableOf(comparison)), cautions].filter(Boolean).join('\n\n')}\n`;
}

export async function writeComparison(comparison: Comparison, dir: string): Promise<KeptFile[]> {
  const { methods, runs } = comparison;
  const entry = ['method', 'budget', 'projections', 'seconds'] as const;
  const tables = [
    dataTable('methods', [...entry, 'seeds', 'meanScr', 'error', 'bias', 'margin', 'held', 'warned'], methods),
    dataTable(
      'runs',
      [...entry, 'seed', 'scr', 'low', 'high', 'warnings'],
      runs.map((run) => ({ ...run, ...run.interval, warnings: run.warnings.join(' ') })),
    ),
  ];
  return replaceFiles(dir, [
    ...tables.map((table) => ({ name: `${table.name}.csv`, content: csvOf(table) })),
    { name: REPORT_FILE, content: await pageOf(reportOf(comparison)) },
    { name: 'result.json', content: jsonText(comparison) },
  ]);
}

function referenceText({ reference: { scr, interval, projections = 0 } }: Comparison): string {
  const against = `Errors are measured against an SCR of ${amountsLike(scr).spoken(scr)}`;
  if (!interval) return `${against}, as given.`;
  const margin = percent(2)((interval.high - interval.low) / 2 / Math.abs(scr));
  return `${against}, give or take ${margin}, from auto at ${counted(projections, 'projection')}.`;
}

function tableOf({ methods, reference }: Comparison): Table {
  const amounts = amountsLike(reference.scr);
  return {
    columns: [
      { heading: 'Method' },
      { heading: 'Projections', format: whole },
      { heading: 'Seconds', format: significant(2) },
      { heading: amounts.titled('Mean SCR'), format: amounts.bare },
      ...['Error', 'Bias', 'Margin'].map((heading) => ({ heading, format: percent(2) })),
      ...['Held', 'Warned'].map((heading) => ({ heading, format: String })),
    ],
    rows: methods.map(({ method, projections, seconds, meanScr, error, bias, margin, held, warned, seeds }) => [
      method,
      ...[projections, seconds, meanScr, error, bias, margin],
      ...[held, warned].map((count) => `${count}/${seeds}`),
    ]),
  };
}

function reportOf(comparison: Comparison): Report {
  const { methods, reference, warnings } = comparison;
  const best = methods.reduce((least, one) => (one.error < least.error ? one : least));
  const { bare, unit } = amountsLike(reference.scr);
  const cautions: Block = {
    kind: 'note',
    tone: 'warning',
    title: counted(warnings.length, 'warning'),
    lines: warnings,
  };
  return {
    title: 'Methods for the SCR, compared',
    subtitle: `${counted(new Set(methods.map(({ method }) => method)).size, 'method')} · ${counted(best.seeds, 'seed')} each`,
    headlines: [
      { label: 'Reference SCR', value: bare(reference.scr), unit },
      {
        label: 'Least error',
        value: percent(2)(best.error),
        detail: `${best.method}, at ${counted(best.projections, 'projection')}`,
      },
    ],
    opening: [referenceText(comparison), ...(warnings.length > 0 ? [cautions] : [])],
    sections: [
      {
        title: 'Error against cost',
        blocks: [
          { kind: 'side-by-side', blocks: [errorChart(comparison, 'projections'), errorChart(comparison, 'seconds')] },
          {
            kind: 'table',
            title: 'Each method',
            caption: `${KEY} Every run is in runs.csv.`,
            table: tableOf(comparison),
          },
        ],
      },
    ],
    footer: `Made by Tailgrid ${ENGINE_VERSION}.`,
  };
}

const COST_AXES = { projections: { label: 'Projections' }, seconds: { label: 'Seconds a run', tickFormat: '~f' } };

function errorChart({ methods }: Comparison, cost: 'projections' | 'seconds'): Chart {
  const names = [...new Set(methods.map(({ method }) => method))];
  const colour = ({ method }: { method: string }): string => LINE_COLOURS[names.indexOf(method) % LINE_COLOURS.length];
  // A logarithmic axis has no place for 0.
  const points = methods.filter(({ error }) => error > 0);
  const position = { x: cost, y: 'error', z: 'method' };
  const axisOver = (values: number[]) =>
    ({ type: 'log', domain: [Math.min(...values) / 2, 2 * Math.max(...values)], ticks: 4, grid: true }) as const;
  return {
    kind: 'chart',
    title: `Error against ${cost}`,
    caption: cost === 'seconds' ? 'On the machine that made this report.' : 'Lower and further left is better.',
    draw: (Plot) => ({
      height: 320,
      marginTop: 26,
      marginRight: 80,
      x: { ...axisOver(methods.map((one) => one[cost])), ...COST_AXES[cost] },
      y: { ...axisOver(points.map(({ error }) => error)), label: 'Error, of the SCR', tickFormat: '~%', tickSize: 0 },
      marks: [
        Plot.line(points, { ...position, stroke: colour }),
        Plot.dot(points, { ...position, r: 3.5, fill: colour }),
        Plot.text(points, Plot.selectLast({ ...position, text: 'method', fill: colour, textAnchor: 'start', dx: 7 })),
      ],
    }),
  };
}
