import { dateOf } from '@tailgrid/market/dates';
import { groupedBy } from '@tailgrid/numerics';
import {
  type ColumnHints,
  derived,
  type Located,
  listed,
  quoted,
  type Setting,
  TableSource,
  tableFields,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { loosely } from '../names.ts';
import { amount, name, type Series } from '../settings.ts';
import { type ByFactor, FACTOR_HINTS, placesByFactor } from './by-factor.ts';

export const DATE_HINTS: ColumnHints = { aliases: ['day', 'as of', 'observation date', 'trade date'] };

export const seriesShape = tableShape(z.object({ factor: name, date: z.iso.date(), value: amount }), {
  factor: FACTOR_HINTS,
  date: DATE_HINTS,
  value: { aliases: ['level', 'quote'], ownUnit: true },
});

/** Dated values in any order: a row for each (factor, date, value), or a row for each date and a column for each factor. */
export function readSeries(setting: Setting, ids: ReadonlySet<string>): ByFactor<Series> {
  const source = new TableSource(setting, tableFields);
  const { options } = source;
  if (options.rows?.length === 0) return new Map();
  const { headers, fields } = source.peek(seriesShape);
  const columns = columnsOf(headers, ids);
  const isLong =
    columns.size === 0 || (fields.includes('value') && (fields.includes('factor') || options.defaults?.factor));
  return isLong ? readLong(source, ids) : readWide(source, columns);
}

function readLong(source: TableSource, ids: ReadonlySet<string>): ByFactor<Series> {
  const table = source.read(seriesShape);
  const dates = datesOf(table.value);
  return new Map([...placesByFactor(table, ids)].map(([id, rows]) => [id, seriesOf(table, rows, dates, 'value')]));
}

/** By factor, the headers that are its name, in any case and spacing. */
function columnsOf(headers: readonly string[], ids: ReadonlySet<string>): Map<string, string[]> {
  const alike = groupedBy([...ids], loosely);
  const idOf = (header: string): string[] => {
    const fitting = ids.has(header) ? [header] : (alike.get(loosely(header)) ?? []);
    return fitting.length === 1 ? fitting : [];
  };
  const claims = groupedBy(
    headers.flatMap((header) => idOf(header).map((id) => ({ id, header }))),
    ({ id }) => id,
  );
  return new Map([...claims].map(([id, own]) => [id, own.map(({ header }) => header)]));
}

function readWide(source: TableSource, columns: ReadonlyMap<string, string[]>): ByFactor<Series> {
  const { options, setting } = source;
  for (const [id, headers] of columns) {
    if (headers.length > 1)
      throw setting.refusal(`has several columns for ${quoted(id)}: ${listed(headers)}; keep one`);
    if (id === 'date' || id in Object.prototype)
      throw setting.refusal(`has a column for the factor ${quoted(id)}; give it another name`);
  }
  const ids = [...columns.keys()];
  const byId = <Value>(make: (id: string) => Value): Record<string, Value> =>
    Object.fromEntries(ids.map((id) => [id, make(id)]));
  options.columns = { ...byId((id) => columns.get(id)?.[0] as string), ...options.columns };
  const row = z.object<z.ZodRawShape>({ date: z.iso.date(), ...byId(() => amount.optional()) });
  const table = source.read(
    tableShape(row, { date: DATE_HINTS, ...byId(() => ({ dashIsEmpty: true, ownUnit: true })) }),
  );
  const dates = datesOf(table.value);
  const all = [...dates.keys()];
  const entries = ids.flatMap((id) => {
    const rows = all.filter((place) => table.value[place][id] !== undefined);
    return rows.length > 0 ? [[id, seriesOf(table, rows, dates, id)] as const] : [];
  });
  return new Map(entries);
}

function datesOf(rows: readonly { date?: unknown }[]): Int32Array {
  return new Int32Array(rows.length).map((_, row) => dateOf(rows[row].date as string));
}

function seriesOf(
  table: Located<Record<string, unknown>[]>,
  rows: number[],
  dates: Int32Array,
  column: string,
): Located<Series> {
  rows.sort((a, b) => dates[a] - dates[b]);
  const series = {
    dates: rows.map((row) => dates[row]),
    values: rows.map((row) => table.value[row][column] as number),
  };
  return derived(table, series, ([list, i = 0]) => [rows[i as number], list === 'dates' ? 'date' : column]);
}
