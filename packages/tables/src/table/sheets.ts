import { basename } from 'node:path';
import { badFile, shownPath } from '../formats/bytes.ts';
import { csvRows, delimiterOf } from '../formats/csv.ts';
import { type Cell, type GridRow, textOf } from '../formats/grid.ts';
import { readParquet } from '../formats/parquet.ts';
import { decodeText } from '../formats/text.ts';
import { readWorkbook } from '../formats/workbook.ts';
import { LIMITS } from '../limits.ts';
import type { Place } from '../located.ts';
import { isGroup } from '../schemas.ts';
import type { Setting } from '../settings/setting.ts';
import { printable } from '../words.ts';
import type { TableOptions } from './options.ts';

/** Rows of cells, wherever they were written. */
export interface Sheet {
  readonly format: 'csv' | 'workbook' | 'parquet' | 'xml' | 'inline';
  /** In a workbook. */
  readonly name?: string;
  readonly hidden?: boolean;
  readonly delimiter?: string;
  /** Those that are not empty. Each call starts again from the top. */
  rows(): Iterable<GridRow>;
  placeOf(row?: number, header?: string): Place;
}

export interface FileContent {
  readonly file: string;
  readonly sheets: readonly Sheet[];
}

export type XmlReader = (file: string, xml: string) => Sheet;

const ZIP = '504b0304';
const PARQUET = '50415231';
const COMPOUND_FILE = 'd0cf11e0';

/** Goes by the content, not by the name. */
export function openFile(setting: Setting, options: TableOptions, sheetOfXml?: XmlReader): FileContent {
  const { file, bytes } = setting.readFile();
  const signature = bytes.toString('hex', 0, 4);
  if (signature === ZIP) return { file, sheets: workbookSheets(file, bytes) };
  if (signature === PARQUET) return { file, sheets: [parquetSheet(file, bytes)] };
  if (signature === COMPOUND_FILE) {
    throw badFile(file, 'is an old .xls workbook, or one with a password; save it as xlsx, without a password');
  }
  const { text, doubtful } = decodeText(file, bytes, options.encoding);
  if (doubtful) {
    const advice = `if its text looks wrong, set ${setting.nameOf('encoding')}`;
    setting.warn(`${printable(basename(file))} is not UTF-8, and was read as Windows-1252; ${advice}`);
  }
  if (/^\s*<[?!a-z]/i.test(text)) {
    if (!sheetOfXml) throw badFile(file, 'holds XML or HTML, not a table; save it as CSV or xlsx');
    return { file, sheets: [sheetOfXml(file, text)] };
  }
  const delimiter = options.delimiter ?? delimiterOf(text);
  const rows = (): Iterable<GridRow> => csvRows(file, text, delimiter);
  return { file, sheets: [{ format: 'csv', delimiter, rows, placeOf: placeIn(shownPath(file)) }] };
}

function workbookSheets(file: string, bytes: Buffer): Sheet[] {
  return readWorkbook(file, bytes).map((sheet, _, all) => ({
    ...sheet,
    format: 'workbook',
    placeOf: placeIn(all.length > 1 ? `${shownPath(file)}, sheet ${printable(sheet.name)}` : shownPath(file)),
  }));
}

function parquetSheet(file: string, bytes: Buffer): Sheet {
  const placeOf: Sheet['placeOf'] = (row, header) => placeIn(shownPath(file))(row || undefined, header);
  return { format: 'parquet', rows: readParquet(file, bytes), placeOf };
}

function placeIn(file: string): Sheet['placeOf'] {
  return (row, header) => ({ file, row, field: header && printable(header) });
}

const HEADER_OF_INLINE_ROWS = -1;

/** Rows written in a run file, under a header of all their keys. A key that a row lacks is a hole, and null is ''. */
export function inlineSheet(setting: Setting, list: readonly unknown[]): Sheet {
  const groups = list.map((row, index) => {
    if (isGroup(row)) return row;
    throw setting.at(index).refusal('must be a row of named values, such as {age: 40}');
  });
  const keys = [...new Set(groups.flatMap(Object.keys))];
  if (keys.length * groups.length > LIMITS.cells)
    throw setting.refusal(`has more than ${LIMITS.cells} cells, the limit`);
  const rows = groups.map((group, number) => ({ number, cells: keys.map((key) => inlineCell(group[key])) }));
  return {
    format: 'inline',
    rows: () => [{ number: HEADER_OF_INLINE_ROWS, cells: keys }, ...rows],
    placeOf(row, key) {
      const index = row === HEADER_OF_INLINE_ROWS ? groups.findIndex((group) => key && key in group) : (row ?? -1);
      return setting.placeOf(index < 0 ? [] : key ? [index, key] : [index]);
    },
  };
}

function inlineCell(value: unknown): Cell {
  if (value === null) return '';
  if (value === undefined || typeof value === 'number' || typeof value === 'boolean') return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value;
  return typeof value === 'object' ? '(several values)' : String(value).trim();
}

/** The rows among which a header may be. */
export function topRows(sheet: Sheet): GridRow[] {
  const rows: GridRow[] = [];
  for (const row of sheet.rows()) if (rows.push(row) === LIMITS.headerRows) break;
  return rows;
}

export function* rowsBelow(sheet: Sheet, header: GridRow): Iterable<GridRow> {
  for (const row of sheet.rows()) if (row.number > header.number) yield row;
}

export const textsOf = ({ cells }: GridRow): string[] => Array.from(cells, textOf);
