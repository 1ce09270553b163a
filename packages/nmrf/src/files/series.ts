import {
  type ColumnHints,
  derived,
  type Located,
  quoted,
  type Setting,
  TableSource,
  tableFields,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { dateOf } from '../dates.ts';
import { amount, name, type Series } from '../settings.ts';
import { type ByFactor, FACTOR_HINTS, placesByFactor } from './by-factor.ts';

export const DATE_HINTS: ColumnHints = { aliases: ['day', 'as of', 'observation date', 'trade date'] };

export const seriesShape = tableShape(z.object({ factor: name, date: z.iso.date(), value: amount }), {
  factor: FACTOR_HINTS,
  date: DATE_HINTS,
  value: { aliases: ['level', 'quote'] },
});

/** A header that is a factor's name states no unit, however it ends. */
const ENDS_LIKE_A_UNIT = /%|‰|(?:bps?|pb|pct|percent)[)\]]?$/i;

/** Dated values in any order: a row for each (factor, date, value), or a row for each date and a column for each factor. */
export function readSeries(setting: Setting, ids: ReadonlySet<string>): ByFactor<Series> {
  const source = new TableSource(setting, tableFields);
  const { options } = source;
  if (options.rows?.length === 0) return new Map();
  const { headers, fields } = source.peek(seriesShape);
  const columns = headers.filter((header) => ids.has(header.normalize()));
  const isLong =
    columns.length === 0 || (fields.includes('value') && (fields.includes('factor') || options.defaults?.factor));
  return isLong ? readLong(source, ids) : readWide(source, columns);
}

function readLong(source: TableSource, ids: ReadonlySet<string>): ByFactor<Series> {
  const table = source.read(seriesShape);
  const dates = table.value.map(({ date }) => dateOf(date));
  return new Map([...placesByFactor(table, ids)].map(([id, rows]) => [id, seriesOf(table, rows, dates, 'value')]));
}

function readWide(source: TableSource, headers: readonly string[]): ByFactor<Series> {
  const { options, setting } = source;
  const unusable = headers.find((header) => header === 'date' || header in Object.prototype);
  if (unusable) throw setting.refusal(`has a column for the factor ${quoted(unusable)}; give it another name`);
  // Headers are otherwise matched loosely, and "1.5y" would be taken for "15y".
  options.columns = { ...Object.fromEntries(headers.map((header) => [header, header])), ...options.columns };
  const plain = headers.filter((header) => ENDS_LIKE_A_UNIT.test(header)).map((header) => [header, 'plain']);
  options.units = { ...Object.fromEntries(plain), ...options.units };

  const cells = Object.fromEntries(headers.map((header) => [header, amount.optional()]));
  const hints = Object.fromEntries(headers.map((header) => [header, { dashIsEmpty: true }]));
  const row = z.object<z.ZodRawShape>({ date: z.iso.date(), ...cells });
  const table = source.read(tableShape(row, { date: DATE_HINTS, ...hints }));
  const dates = table.value.map(({ date }) => dateOf(date as string));
  const all = [...dates.keys()];
  const entries = headers.flatMap((header) => {
    const rows = all.filter((place) => table.value[place][header] !== undefined);
    return rows.length > 0 ? [[header.normalize(), seriesOf(table, rows, dates, header)] as const] : [];
  });
  return new Map(entries);
}

function seriesOf(
  table: Located<Record<string, unknown>[]>,
  rows: number[],
  dates: readonly number[],
  column: string,
): Located<Series> {
  rows.sort((a, b) => dates[a] - dates[b]);
  const series = {
    dates: rows.map((row) => dates[row]),
    values: rows.map((row) => table.value[row][column] as number),
  };
  return derived(table, series, ([list, i = 0]) => [rows[i as number], list === 'dates' ? 'date' : column]);
}
