import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type ColumnHints,
  derived,
  type Located,
  listed,
  problemAt,
  quoted,
  refuseAny,
  type Setting,
  TableSource,
  tableFields,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { type CurveHistory, MOST_TENORS, rateHistorySchema, tenorName } from '../curve-model/history.ts';
import { tenorOfHeader } from './tenor-headers.ts';

const { rows, ...fileFields } = tableFields.shape;
const oneTable = z.union([rows.unwrap(), tableFields]);

/** What a run file may write for a history. */
export const rateHistoryFields: z.ZodType = z.union([
  oneTable,
  z.strictObject({ tables: z.array(oneTable) }),
  z.strictObject({ ...fileFields, folder: z.string() }).omit({ file: true }),
]);

const DATE_HINTS: ColumnHints = { aliases: ['day', 'as of', 'observation date', 'time period'], label: true };
/** Few curves have passed 30%, and few rates in percent stay under 0.3 for a whole history. */
const RATE_HINTS: ColumnHints = { rate: true, doubtfulAbove: 0.3, dashIsEmpty: true };
const rate = rateHistorySchema.shape.series.element.shape.rates.element;
const longShape = tableShape(z.object({ date: z.iso.date(), tenor: z.number().positive(), rate: rate.optional() }), {
  date: DATE_HINTS,
  tenor: { aliases: ['maturity', 'term'], tenor: true },
  rate: { ...RATE_HINTS, aliases: ['value', 'yield'] },
});

interface Quote {
  readonly date: string;
  readonly tenor: number;
  readonly rate?: number;
  /** Where it was written: a table, and a row and field of it. */
  readonly table: Located;
  readonly cell: readonly [number, string];
}

export interface ReadHistory extends Located<CurveHistory> {
  /** Whether its headers show that these are continuously compounded zero rates. */
  readonly areZeroRates: boolean;
}

/** One table, a list of `tables`, or every CSV and xlsx file of a `folder`, joined on their dates. */
export function readRateHistory(setting: Setting): ReadHistory {
  const tables = tableSettingsOf(setting).map((table) => readQuotes(new TableSource(table, tableFields)));
  const history = joined(
    tables.flatMap(({ quotes }) => quotes),
    setting,
  );
  return { ...derived(setting, history, () => []), areZeroRates: tables.every(({ areZeroRates }) => areZeroRates) };
}

function tableSettingsOf(setting: Setting): Setting[] {
  const origin = originOf(setting);
  if (origin.at('folder').given) return filesOf(origin);
  if (!origin.at('tables').given) return [origin];
  const { tables } = origin.parts(['tables']);
  if (!Array.isArray(tables.value)) throw tables.refusal('must be a list of tables');
  return tables.value.map((_, i) => tables.at(i));
}

/** An origin given by `--set` replaces the run file's. */
function originOf(setting: Setting): Setting {
  const given = ['file', 'rows', 'tables', 'folder'].filter((key) => setting.at(key).given);
  const replaced = given.filter((key) => !setting.at(key).overridden);
  const kept = given.length - replaced.length || given.length;
  if (kept > 1) throw setting.refusal(`takes only one of ${listed(given)}`);
  return kept < given.length ? setting.without(...replaced) : setting;
}

function filesOf(setting: Setting): Setting[] {
  const folder = setting.at('folder');
  const names = namesIn(folder).filter((name) => /^[^.~].*\.(csv|xlsx)$/i.test(name));
  if (names.length === 0 || names.length > MOST_TENORS)
    throw folder.refusal(`must hold from 1 to ${MOST_TENORS} CSV or xlsx files, and has ${names.length}`);
  const options = setting.without('folder');
  return names.sort().map((name) => options.withFile(join(pathOf(folder), name)));
}

const pathOf = (setting: Setting): string => resolve(setting.folder ?? '', String(setting.value));

function namesIn(folder: Setting): string[] {
  try {
    return readdirSync(pathOf(folder));
  } catch {
    throw folder.refusal(`${quoted(String(folder.value))} is not a folder that can be read`);
  }
}

function readQuotes(source: TableSource): { quotes: Quote[]; areZeroRates: boolean } {
  if (source.options.rows?.length === 0) throw source.setting.refusal('has no rows');
  const { headers, fields } = source.peek(longShape);
  const isLong = fields.includes('rate') && (fields.includes('tenor') || source.options.defaults?.tenor !== undefined);
  if (!isLong) return readWide(source, headers);
  const table = source.read(longShape);
  return { quotes: table.value.map((row, i) => ({ ...row, table, cell: [i, 'rate'] })), areZeroRates: false };
}

/** A row for each date and a column for each tenor. `units.rate` stands for all of those columns. */
function readWide(source: TableSource, headers: readonly string[]): { quotes: Quote[]; areZeroRates: boolean } {
  const { options } = source;
  const columns = tenorColumnsOf(source, headers);
  const byField = <Value>(make: (column: TenorColumn) => Value): Record<string, Value> =>
    Object.fromEntries(columns.map((column) => [column.field, make(column)]));
  const areZeroRates = columns.every(({ isEcbSpotRate }) => isEcbSpotRate);
  const { rate: unit = areZeroRates ? 'percent' : undefined, ...units } = options.units ?? {};
  options.columns = { ...byField(({ header }) => header), ...options.columns };
  options.units = { ...(unit && byField(() => unit)), ...units };
  if (areZeroRates && headers.includes('DATE')) options.ignore = [...(options.ignore ?? []), 'TIME PERIOD'];
  const row = z.object<z.ZodRawShape>({ date: z.iso.date(), ...byField(() => rate.optional()) });
  const table = source.read(
    tableShape(row, { date: DATE_HINTS, ...byField(() => ({ ...RATE_HINTS, unitsKey: 'rate' })) }),
  );
  const quotes = columns.flatMap(({ field, tenor }) =>
    table.value.map((cells, i) => ({ date: cells.date, tenor, rate: cells[field], table, cell: [i, field] }) as Quote),
  );
  return { quotes, areZeroRates };
}

interface TenorColumn {
  readonly field: string;
  readonly header: string;
  readonly tenor: number;
  readonly isEcbSpotRate: boolean;
}

function tenorColumnsOf({ options, setting, content }: TableSource, headers: readonly string[]): TenorColumn[] {
  const ignored = (options.ignore ?? []).map(String);
  const mapped = Object.entries(options.columns ?? {}).map(([name, header]) => [name, String(header)]);
  const unmapped = headers.filter((header) => !ignored.includes(header) && !mapped.some(([, own]) => own === header));
  const columns = [...mapped, ...unmapped.map((header) => [header, header])].flatMap(([name, header], i) => {
    const found = tenorOfHeader(name);
    return found ? [{ ...found, header, field: i < mapped.length ? name : tenorName(found.tenor) }] : [];
  });
  if (columns.length === 0) {
    const advice = `head each with its tenor, such as 3M or 10Y, or name them in ${setting.nameOf('columns')}, as in {10Y: HEADER}`;
    refuseAny([{ file: content.file, message: `has no column of rates among ${listed(headers)}; ${advice}` }]);
  }
  for (const column of columns) {
    const first = columns.find(({ tenor }) => tenor === column.tenor) as TenorColumn;
    const message = `has two columns for ${tenorName(column.tenor)}: ${listed([first.header, column.header])}; keep one`;
    if (first !== column) refuseAny([{ file: content.file, message }]);
  }
  return columns;
}

/** Keeps the dates that have every tenor. One that has none is a holiday, and goes without a word. */
function joined(quotes: readonly Quote[], setting: Setting): CurveHistory {
  const byDate = new Map<string, Map<number, number>>();
  for (const { date, tenor, rate, table, cell } of quotes) {
    if (rate === undefined) continue;
    const curve = byDate.get(date) ?? new Map<number, number>();
    if (curve.has(tenor)) refuseAny([problemAt(table, cell, `gives the ${tenorName(tenor)} rate of ${date} again`)]);
    byDate.set(date, curve.set(tenor, rate));
  }
  const tenors = [...new Set(quotes.map(({ tenor }) => tenor))].sort((a, b) => a - b);
  const all = [...byDate.keys()].sort();
  const isComplete = (date: string): boolean => byDate.get(date)?.size === tenors.length;
  const dates = all.filter(isComplete);
  const first = all.find((date) => !isComplete(date));
  if (first) {
    const lacking = listed(tenors.filter((tenor) => !byDate.get(first)?.has(tenor)).map(tenorName));
    const message = `${all.length - dates.length} of ${all.length} dates lack a tenor; the first is ${first}, without ${lacking}`;
    if (dates.length === 0) throw setting.refusal(message);
    setting.warn(`${message}. They are left out`);
  }
  const ratesOf = (tenor: number): number[] => dates.map((date) => byDate.get(date)?.get(tenor) as number);
  return { dates, series: tenors.map((tenor) => ({ tenor, rates: ratesOf(tenor) })) };
}
