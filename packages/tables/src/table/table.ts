import { checked, InvalidInput, type Path, type Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { type GridRow, isEmpty } from '../formats/grid.ts';
import { LIMITS } from '../limits.ts';
import { checkedAt, type Located, type Place, problemsOf, refuseAny } from '../located.ts';
import { plainName } from '../words.ts';
import { cellReader, Unreadable } from './cells.ts';
import { dialectOf } from './dialect.ts';
import type { FoundColumn, Header, TableSettings } from './header.ts';
import { layoutCheck, totalsFault } from './layout.ts';
import type { TableShape } from './shape.ts';
import { rowsBelow, type Sheet } from './sheets.ts';

/** Checked rows. A path in it is a row's index, then a field. */
export interface Table<Row> extends Located<Row[]> {
  /** Whether the table has this column, or a default for it. */
  has(field: string): boolean;
}

type Fields = Record<string, unknown>;

/** Reads every row below the header, and throws the problems of all of them together. */
export function readRows<Row>(
  sheet: Sheet,
  header: Header,
  shape: TableShape<Row>,
  settings: TableSettings,
): Table<Row> {
  const { setting } = settings;
  const defaults = defaultsOf(shape, settings);
  const context = { sheet, setting, dialect: dialectOf(sheet, header, settings) };
  const readers = header.found.map((column) => ({ column, read: cellReader(column, context) }));
  const misaligned = layoutCheck(sheet, header);
  const rows: Fields[] = [];
  const numbers: number[] = [];
  const problems: Problem[] = [];

  const placeAt = (number: number | undefined, field?: string | number): Place => {
    const column = header.found.find((candidate) => candidate.field === field);
    if (column) return sheet.placeOf(number, labelOf(column, sheet));
    if (field !== undefined && Object.hasOwn(defaults, field)) return setting.placeOf(['defaults', field]);
    return sheet.placeOf(number, field?.toString());
  };

  const readRow = ({ number, cells }: GridRow): Fields => {
    const fields: Fields = { ...defaults };
    let unreadable: string[] | undefined;
    for (const { column, read } of readers) {
      const cell = cells[column.index];
      const empty = isEmpty(cell) || (column.dashIsEmpty && cell === '-');
      const value = empty ? emptyValue(column, cell === undefined && sheet.format === 'inline') : read(cell);
      if (value instanceof Unreadable) {
        problems.push({ ...placeAt(number, column.field), message: value.message });
        unreadable = [...(unreadable ?? []), column.field];
      } else if (value !== undefined) fields[column.field] = value;
    }
    const outcome = shape.row.safeParse(fields);
    if (outcome.success) return outcome.data as Fields;
    for (const { path: [field] = [], message } of ruleProblems(shape.row, fields)) {
      if (unreadable?.includes(String(field))) continue;
      problems.push({ ...placeAt(number, field), message: message + percentHint(field, fields) });
    }
    return fields;
  };

  const emptyValue = ({ field, presence }: FoundColumn, keyLeftOut: boolean): Unreadable | undefined => {
    if (presence === 'optional' || keyLeftOut || Object.hasOwn(defaults, field)) return undefined;
    return new Unreadable(
      `is empty; fill it in, or give empty cells a value with ${setting.nameOf('defaults', field)}`,
    );
  };

  const percentHint = (field: string | number, fields: Fields): string => {
    const column = header.found.find((candidate) => candidate.field === field && candidate.rate && !candidate.unit);
    if (!column?.schema.safeParse(Number(fields[field]) / 100).success) return '';
    return `; if it is a percentage, add the % sign or set ${setting.nameOf('units', field)} to percent`;
  };

  let last: GridRow | undefined;
  for (last of rowsBelow(sheet, header.row)) {
    if (problems.length >= LIMITS.problems) {
      throw new InvalidInput([...problems, { ...placeAt(last.number), message: 'reading stopped here' }]);
    }
    const fault = misaligned(last);
    if (fault) problems.push({ ...placeAt(last.number), message: fault });
    else {
      rows.push(readRow(last));
      numbers.push(last.number);
    }
  }
  const totals = last && totalsFault(last, rows, header);
  if (totals) problems.unshift({ ...placeAt(last?.number), message: totals });
  refuseAny(problems);
  return {
    value: rows as Row[],
    placeOf: ([index, field]: Path) => placeAt(numbers[index as number], field),
    has: (field) => Object.hasOwn(defaults, field) || header.found.some((column) => column.field === field),
  };
}

/** The header as the user wrote it, with our name for it where the two differ. */
function labelOf({ header, field }: FoundColumn, { format }: Sheet): string {
  if (format === 'inline' || plainName(header) === plainName(field)) return header;
  return header === '' ? field : `${header} (${field})`;
}

function defaultsOf({ columns }: TableShape<unknown>, { setting, options }: TableSettings): Fields {
  const given = columns.filter(({ field }) => options.defaults?.[field] !== undefined);
  const schema = z.object(Object.fromEntries(given.map(({ field, schema }) => [field, schema])));
  return given.length > 0 ? checkedAt(schema, setting.at('defaults')) : {};
}

function ruleProblems(schema: z.ZodType, fields: Fields): readonly Problem[] {
  try {
    checked(schema, fields);
    return [];
  } catch (error) {
    return problemsOf(error);
  }
}
