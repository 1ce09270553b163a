import type { Problem } from '@tailgrid/contracts';
import { type GridRow, isEmpty } from '../formats/grid.ts';
import { refuseAny, unknownKeyAt } from '../located.ts';
import type { Setting } from '../settings/setting.ts';
import { isSlipFor, listed, plainName, quoted, suggestion } from '../words.ts';
import type { Unit } from './numbers.ts';
import type { TableOptions } from './options.ts';
import type { Column } from './shape.ts';
import { type Sheet, textsOf, topRows } from './sheets.ts';

/** A table's settings, checked, and where they were written. */
export interface TableSettings {
  readonly setting: Setting;
  readonly options: TableOptions;
}

/** A column of the shape, found in a sheet. */
export interface FoundColumn extends Column {
  readonly index: number;
  readonly header: string;
  /** As the settings or the header state it. */
  readonly unit?: Unit;
}

export interface Header {
  readonly row: GridRow;
  readonly found: readonly FoundColumn[];
  /** The required columns that neither the sheet nor the defaults give. */
  readonly lacking: readonly Column[];
}

/** Only units that are understood are taken off a header, so "reserve (k€)" is never read as "reserve". */
const HEADER_UNITS: readonly (readonly [RegExp, Unit | undefined])[] = [
  [/(?:\b(?:en|in) )?%|[_ ](?:pct|percent)$/i, 'percent'],
  [/(?:\b(?:en|in) )?‰/i, 'perMille'],
  [/[([_ ](?:(?:en|in) )?(?:bps?|pb)[)\]]?$/i, 'basisPoints'],
  [/[([_ ](?:(?:en|in) )?(?:€|\$|£|eur|euros|usd|gbp|years?|ans|ann[ée]es)[)\]]?$/i, undefined],
];

/** Columns that only name a row. */
const IDENTIFIERS = new Set(['', 'id', 'name', 'nom', 'label', 'libelle', 'isin', 'nummp', 'comment', 'commentaire']);

function withoutUnit(header: string): { name: string; unit?: Unit } {
  const [pattern, unit] = HEADER_UNITS.find(([candidate]) => candidate.test(header)) ?? [''];
  return { name: plainName(header.replace(pattern, '')), unit };
}

const isIgnored = (header: string, { ignore = [] }: TableOptions): boolean =>
  ignore.some((name) => plainName(String(name)) === plainName(header));

/** The first of the top rows that names the most columns; titles above it are passed over. */
export function findHeader(sheet: Sheet, columns: readonly Column[], options: TableOptions): Header | undefined {
  let best: { row: GridRow; found: FoundColumn[] } | undefined;
  for (const row of topRows(sheet).slice(0, sheet.format === 'inline' ? 1 : undefined)) {
    const found = match(textsOf(row), columns, options);
    if (!best || countOf(found) > countOf(best.found)) best = { row, found };
  }
  if (!best) return undefined;
  const found = [...best.found, ...labelColumn(sheet, best.row, best.found, columns)];
  const isGiven = ({ field }: Column): boolean =>
    found.some((column) => column.field === field) || options.defaults?.[field] !== undefined;
  return {
    row: best.row,
    found,
    lacking: columns.filter((column) => column.presence === 'required' && !isGiven(column)),
  };
}

const countOf = (found: readonly FoundColumn[]): number => new Set(found.map(({ field }) => field)).size;

/** A mapping comes before a column's own name, and that before its aliases. A column may be found twice. */
function match(headers: readonly string[], columns: readonly Column[], options: TableOptions): FoundColumn[] {
  const mapped = Object.values(options.columns ?? {}).map((header) => plainName(String(header)));
  const all = headers.map((header, index) => ({ header, index, whole: plainName(header), ...withoutUnit(header) }));
  const free = all.filter(({ header, whole }) => !isIgnored(header, options) && !mapped.includes(whole));
  const named = (among: typeof all, names: readonly string[]): typeof all => {
    const plain = names.map(plainName);
    return among.filter(({ name, whole }) => whole !== '' && (plain.includes(name) || plain.includes(whole)));
  };
  return columns.flatMap((column) => {
    const mapping = options.columns?.[column.field]?.toString();
    const tries =
      mapping === undefined
        ? [named(free, [column.field]), named(free, column.aliases ?? [])]
        : [all.filter(({ header }) => header === mapping), named(all, [mapping])];
    return (tries.find(({ length }) => length > 0) ?? []).map(({ header, index, unit }) => ({
      ...column,
      index,
      header,
      unit: options.units?.[column.field] ?? (column.ownUnit ? undefined : unit),
    }));
  });
}

function labelColumn(sheet: Sheet, row: GridRow, found: FoundColumn[], columns: readonly Column[]): FoundColumn[] {
  const column = columns.find(({ label, field }) => label && !found.some((other) => other.field === field));
  const below = topRows(sheet).find(({ number }) => number > row.number);
  const index = below?.cells.findIndex((cell, i) => !isEmpty(cell) && !found.some((other) => other.index === i)) ?? -1;
  return column && index >= 0 ? [{ ...column, index, header: textsOf(row)[index] ?? '' }] : [];
}

/** Refuses a header that lacks a column or leaves one in doubt, and warns of what a reader might not expect. */
export function checkHeader(sheet: Sheet, header: Header, columns: readonly Column[], settings: TableSettings): void {
  const { setting, options } = settings;
  const { row, found, lacking } = header;
  const headers = textsOf(row);
  const at = (text: string | undefined, message: string): Problem => ({ ...sheet.placeOf(row.number, text), message });
  const absent = columns.filter(({ field }) => !found.some((column) => column.field === field));
  const unread = headers.filter(
    (text, index) => !found.some((column) => column.index === index) && !isIgnored(text, options),
  );
  const strangers = unread.filter((text) => !IDENTIFIERS.has(plainName(text)));
  const fields = columns.map(({ field }) => field);
  const problems = settingProblems(fields, settings);
  if (found.length === 0 && lacking.length > 0 && sheet.format !== 'inline' && !options.columns) {
    const wanted = `has no header with the columns ${listed(lacking.map(({ field }) => field))}`;
    const advice = `add one, name its own in ${setting.nameOf('columns')}, or set ${setting.nameOf('delimiter')}`;
    refuseAny([...problems, at(undefined, `${wanted}, and begins with ${listed(headers.filter(Boolean))}; ${advice}`)]);
  }

  for (const column of found) {
    const first = found.find(({ field }) => field === column.field);
    if (!first || first === column) continue;
    const advice = `remove one, or name the right one in ${setting.nameOf('columns', column.field)}`;
    problems.push(at(column.header, `gives ${column.field} again, after ${quoted(first.header)}; ${advice}`));
  }
  for (const column of absent) {
    const { field, aliases = [] } = column;
    const mapping = options.columns?.[field];
    const slip = strangers.find((text) => [field, ...aliases].some((name) => isSlipFor(text, name)));
    const map = setting.nameOf('columns', field);
    if (mapping !== undefined) {
      const message = `has no column ${quoted(String(mapping))}, which ${map} names`;
      problems.push(at(undefined, `${message}; ${suggestion(String(mapping), headers.filter(Boolean))}`));
    } else if (slip !== undefined && sheet.format !== 'inline') {
      problems.push(
        at(slip, `did you mean ${field}? Rename it, name it in ${map}, or list it in ${setting.nameOf('ignore')}`),
      );
    } else if (lacking.includes(column)) {
      const advice = `name its header in ${map}, or give every row a value with ${setting.nameOf('defaults', field)}`;
      problems.push(at(undefined, `has no column ${field}, only ${listed(headers.filter(Boolean))}; ${advice}`));
    }
  }
  if (sheet.format === 'inline') {
    problems.unshift(...strangers.map((key) => at(key, `unknown key; ${suggestion(key, fields)}`)));
  }
  refuseAny(problems);
  if (sheet.format !== 'inline') warnOfGaps(absent, strangers, settings);
}

function settingProblems(fields: readonly string[], { setting, options }: TableSettings): Problem[] {
  return (['columns', 'defaults', 'units'] as const).flatMap((group) =>
    Object.keys(options[group] ?? {})
      .filter((key) => !fields.includes(key))
      .map((key) => unknownKeyAt(setting, [group, key], fields)),
  );
}

function warnOfGaps(
  absent: readonly Column[],
  strangers: readonly string[],
  { setting, options }: TableSettings,
): void {
  const open = absent.filter(({ field }) => options.defaults?.[field] === undefined);
  for (const { field, schema, presence, ifAbsent } of open) {
    const effect = presence === 'defaulted' ? `it is ${schema.parse(undefined)} in every row` : ifAbsent;
    const confirmation = `set ${setting.nameOf('defaults', field)}${ifAbsent ? ' to null' : ''} to confirm`;
    if (effect) setting.warn(`has no column ${field}, so ${effect}; ${confirmation}`);
  }
  if (strangers.length > 0) {
    setting.warn(
      `these columns are not read: ${listed(strangers)}; list them in ${setting.nameOf('ignore')} to confirm`,
    );
  }
}
