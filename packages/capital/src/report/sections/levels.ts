import { type DataTable, dataTable, percent, type Section, whole } from '@tailgrid/report';
import type { ShownResult } from '../shown-result.ts';

export function levelsSection({ multilevel }: ShownResult): Section | undefined {
  if (!multilevel) return undefined;
  return {
    title: 'The levels of the estimate',
    blocks: [
      'The first level values many scenarios roughly, and its noise overstates the tail. Each further level measures, on scenarios of its own, what doubling the secondaries would change.',
      {
        kind: 'table',
        title: 'The chance of ending the year below the quantile',
        caption: 'The last level counts twice, to stand for all those that would follow it.',
        table: {
          columns: [
            { heading: 'Level' },
            { heading: 'Secondaries', format: whole },
            { heading: 'Primaries', format: whole },
            { heading: 'Adds', format: percent(3) },
            { heading: 'Standard error', format: percent(3) },
          ],
          rows: multilevel.levels.map(({ secondaries, primaries, probability, standardError }, level) => [
            whole(level + 1),
            secondaries,
            primaries,
            probability,
            standardError,
          ]),
        },
      },
    ],
  };
}

export function levelsTable({ multilevel }: ShownResult): DataTable {
  return dataTable('levels', ['secondaries', 'primaries', 'probability', 'standardError'], multilevel?.levels ?? []);
}
