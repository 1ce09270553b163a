import { sum } from '@tailgrid/numerics';
import { type DataTable, dataTable, type LongTable } from '@tailgrid/report';
import type { GridCell } from '../grid.ts';
import type { Shown } from './shown.ts';

const cellKeysOf = ({ model }: Shown): (keyof GridCell)[] =>
  model.market === 'equity' ? ['expiry'] : ['expiry', 'tenor'];

export function tablesOf(run: Shown): DataTable[] {
  const { dates, scores, training, surfaces, cells } = run;
  return [
    dataTable(
      'coordinates',
      ['date', 'role', 'axis1', 'axis2', 'meanVolatility', 'errorBp'],
      dates.map((date) => ({ ...date, errorBp: date.errorsBp[0] })),
    ),
    dataTable('scores', ['role', 'method', 'dates', 'errorBp', 'rmsre'], [...scores.training, ...scores.test]),
    dataTable('training', ['step', 'trainingError', 'validationError'], training?.checkpoints ?? []),
    ...surfaces
      .filter(({ kind }) => kind === 'decoded')
      .map(({ name, volatilities }) =>
        dataTable(
          `surface-${name}`,
          [...cellKeysOf(run), 'volatility'],
          cells.map((cell, i) => ({ ...cell, volatility: volatilities[i] })),
        ),
      ),
  ];
}

export function longTablesOf(run: Shown): LongTable[] {
  const { dates, surfaces, cells } = run;
  const keys = cellKeysOf(run);
  const columnsOf = (texts: string[], numbers: string[]): LongTable['columns'] => [
    ...texts.map((heading) => ({ heading, type: 'text' as const })),
    ...[...numbers, ...keys, 'volatility'].map((heading) => ({ heading })),
  ];
  return [
    {
      name: 'surfaces',
      formats: ['csv'],
      columns: columnsOf(['kind', 'name'], ['axis1', 'axis2']),
      rowCount: surfaces.length * cells.length,
      *rows() {
        for (const { kind, name, at, volatilities } of surfaces)
          for (const [i, cell] of cells.entries())
            yield [kind, name, ...at, ...keys.map((key) => cell[key]), volatilities[i]];
      },
    },
    {
      name: 'filled',
      formats: ['csv'],
      columns: columnsOf(['date'], []),
      rowCount: sum(dates.map(({ filled }) => filled.length)),
      *rows() {
        for (const { date, filled } of dates)
          for (const quote of filled) yield [date, ...keys.map((key) => quote[key]), quote.volatility];
      },
    },
  ];
}
