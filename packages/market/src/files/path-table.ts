import { InvalidInput } from '@tailgrid/contracts';
import {
  badFile,
  type GridRow,
  listed,
  plainName,
  quoted,
  type Setting,
  type Sheet,
  type Table,
  TableSource,
  tableFields,
  tableShape,
  textsOf,
  topRows,
} from '@tailgrid/tables';
import { z } from 'zod';

/** What a row, or a whole table, may say of itself, and the headers under which it does. */
const LABELS = {
  path: ['scenario', 'simulation', 'sim', 'trial', 'trajectoire', 'scen_id', 'scenario id', 'path id', 'id'],
  year: ['time', 't', 'année', 'annee de projection'],
  term: ['maturity', 'tenor', 'maturité', 'terme'],
} as const;

type Label = keyof typeof LABELS;

/** Such as 3, 0.25, 0,25, 1E+01, 10Y, 6M, Y3 or "year 3". */
const YEARS = /^(?:(?:y|t|year|an|ann[ée]e)[ _]?)?(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?) ?(?:(m)|y|years?|ans?)?$/i;

const yearSchema = z.number().min(0).max(1000);
const termSchema = z.number().positive().max(1000);

export const levelFields = tableFields;
export const priceFields = tableFields.extend({
  year: yearSchema.optional().describe('The year end of all its rows; its columns are then terms.'),
  term: termSchema.optional().describe('The term of all its rows; its columns are then years.'),
});
export const rateFields = priceFields.extend({
  unit: z
    .enum(['plain', 'percent', 'basisPoints'])
    .optional()
    .describe('What the plain numbers of every column count.'),
});

type Options = z.output<typeof rateFields>;
type Row = Record<string, number> & { readonly path?: string };

/** Rows of a table that hold each path once. */
export interface PathRows {
  readonly setting: Setting;
  readonly table: Table<Row>;
  readonly positions: number[];
}

/** One quantity at one year end, on every path. Only a curve's has a term. */
export interface Series {
  readonly year: number;
  readonly term?: number;
  readonly rows: PathRows;
  readonly header: string;
}

export interface PathTableKind {
  readonly fields: z.ZodType<Options>;
  readonly cell: z.ZodType<number>;
  readonly hasTerms: boolean;
  /** Other years are left unread. */
  readonly horizon: number;
}

/** A table with a row for each path, under headers that are numbers: years, or the terms of one year's curve. */
export function readPathTable(setting: Setting, { fields, cell, hasTerms, horizon }: PathTableKind): Series[] {
  const source = new TableSource(setting, fields);
  const { options } = source;
  const { sheet, header } = headerIn(source);
  const headers = textsOf(header).filter((text) => !options.ignore?.some((name) => String(name) === text));
  const headerOf = (label: Label): string | undefined => headers.find((text) => isLabel(text, label, options));
  const has = (label: 'year' | 'term'): boolean =>
    hasTerms && (options[label] !== undefined || headerOf(label) !== undefined);
  const refusal = (message: string): InvalidInput => new InvalidInput({ ...sheet.placeOf(header.number), message });
  if (hasTerms && has('year') === has('term')) {
    const [term, year] = [setting.nameOf('term'), setting.nameOf('year')];
    throw refusal(
      `needs either a term, if its columns are years, or a year, if they are terms: add that column, or set ${term} or ${year}`,
    );
  }

  const key = (['year', 'term'] as const).find(has);
  const isRead = (year: number): boolean => Number.isInteger(year) && year <= horizon;
  const numbered = headers.filter((text) => YEARS.test(text));
  const columns = numbered.filter((text) => (key === 'year' ? yearsIn(text) > 0 : isRead(yearsIn(text))));
  // A year that is not read is missed later, but a curve would do without a term.
  const stray = headers
    .slice(
      1,
      headers.findLastIndex((text) => YEARS.test(text)),
    )
    .find((text) => !YEARS.test(text) && !namesLabel(text, options));
  if (key === 'year' && stray !== undefined)
    throw refusal(
      `${quoted(stray)} is not a term, such as 0.5, 6M or 10Y; mend it, or list it in ${setting.nameOf('ignore')}`,
    );
  const labels: Record<string, z.ZodType> = {};
  if (headerOf('path') !== undefined || headers[0] === '') labels.path = z.string();
  if (key && headerOf(key) !== undefined) {
    if (options[key] !== undefined) throw setting.at(key).refusal(`is given by the column ${headerOf(key)} too`);
    labels[key] = key === 'year' ? yearSchema : termSchema;
  }

  // Headers are matched to the letter, since 1.5 and 15 differ only in punctuation.
  options.columns = { ...Object.fromEntries(columns.map((text) => [text, text])), ...options.columns };
  options.ignore = [...(options.ignore ?? []), ...numbered];
  if (options.unit)
    options.units = { ...Object.fromEntries(columns.map((text) => [text, options.unit ?? 'plain'])), ...options.units };
  const shape = tableShape(z.object({ ...labels, ...Object.fromEntries(columns.map((text) => [text, cell])) }), {
    path: { aliases: LABELS.path, label: true },
    year: { aliases: LABELS.year },
    term: { aliases: LABELS.term, tenor: true },
  });
  const table = source.read(shape, [sheet]) as Table<Row>;

  const groups = new Map<number | undefined, PathRows>();
  for (const [position, row] of table.value.entries()) {
    const value = key && (options[key] ?? row[key]);
    if (!groups.get(value)?.positions.push(position)) groups.set(value, { setting, table, positions: [position] });
  }
  const series = [...groups].flatMap(([value, rows]) =>
    columns.map((text) => ({
      ...(key === 'year' ? { year: value as number, term: yearsIn(text) } : { year: yearsIn(text), term: value }),
      rows,
      header: text,
    })),
  );
  return series.filter(({ year }) => isRead(year));
}

function yearsIn(header: string): number {
  const [, number, months] = YEARS.exec(header) as RegExpExecArray;
  return Number(number.replace(',', '.')) / (months ? 12 : 1);
}

function isLabel(header: string, label: Label, { columns }: Options): boolean {
  const names = columns?.[label] === undefined ? [label, ...LABELS[label]] : [String(columns[label])];
  return names.some((name) => plainName(name) === plainName(header));
}

function namesLabel(header: string, options: Options): boolean {
  return (Object.keys(LABELS) as Label[]).some((label) => isLabel(header, label, options));
}

/** The first row about as wide as the table is its header: titles above it are narrower. */
function headerIn({ sheets, content, setting, options }: TableSource): { sheet: Sheet; header: GridRow } {
  const found = sheets.flatMap((sheet) => {
    const top = topRows(sheet);
    const widthOf = (row: GridRow): number => textsOf(row).filter(Boolean).length;
    const width = Math.max(...top.map(widthOf));
    const header = top.find((row) => widthOf(row) > width / 2 && textsOf(row).some((text) => YEARS.test(text)));
    return header ? [{ sheet, header }] : [];
  });
  if (found.length > 1) {
    const names = listed(found.map(({ sheet }) => sheet.name ?? ''));
    throw badFile(content.file, `several sheets hold such a table (${names}); set ${setting.nameOf('sheet')}`);
  }
  if (found.length === 1 && isHeader(textsOf(found[0].header), options)) return found[0];
  throw badFile(content.file, 'has no header of years or terms, such as "path, 0, 1, 2"; add one');
}

/** In a table that lacks its header, the first row of rates or prices names nothing, and has few whole numbers. */
function isHeader(texts: readonly string[], options: Options): boolean {
  const years = texts.filter((text) => YEARS.test(text)).map(yearsIn);
  const whole = new Set(years.filter(Number.isInteger));
  return whole.size >= Math.min(2, years.length) || texts.some((text) => namesLabel(text, options));
}
