import { InvalidInput } from '@tailgrid/contracts';
import type { z } from 'zod';
import { badFile } from '../formats/bytes.ts';
import { checkedAt } from '../located.ts';
import { isGroup } from '../schemas.ts';
import type { Setting } from '../settings/setting.ts';
import { listed, plainName, quoted, suggestion } from '../words.ts';
import { checkHeader, findHeader, type Header } from './header.ts';
import { type TableOptions, tableFields } from './options.ts';
import type { TableShape } from './shape.ts';
import { type FileContent, inlineSheet, openFile, type Sheet, textsOf, type XmlReader } from './sheets.ts';
import { readRows, type Table } from './table.ts';

/** Reads the table that a setting gives: a file, or rows. */
export function readTable<Row>(setting: Setting, shape: TableShape<Row>): Table<Row> {
  return new TableSource(setting, tableFields).read(shape);
}

/** For a setting that may be either a table or a few plain values. */
export function givesTable(setting: Setting): boolean {
  return Array.isArray(setting.value) || setting.at('file').given || setting.at('rows').given;
}

/** An opened table, for the readers that have options of their own, or must look before they know its shape. */
export class TableSource<Options extends TableOptions = TableOptions> {
  readonly setting: Setting;
  readonly options: Options;
  readonly content: FileContent;

  /** `fields` extends `tableFields`. A file of XML is refused, unless `sheetOfXml` knows it. */
  constructor(given: Setting, fields: z.ZodType<Options>, sheetOfXml?: XmlReader) {
    const setting = withOneOrigin(given);
    const isList = Array.isArray(setting.value);
    if (!isList && !isGroup(setting.value)) {
      throw setting.refusal(`${setting.given ? 'must be' : 'is required:'} {file: NAME}, or a list of rows`);
    }
    this.setting = setting;
    this.options = isList ? fields.parse({ rows: setting.value }) : checkedAt(fields, setting);
    const { file, rows } = this.options;
    if ((file === undefined) === (rows === undefined)) throw setting.refusal('needs either file or rows');
    this.content = rows
      ? { file: setting.nameOf(), sheets: [inlineSheet(isList ? setting : setting.at('rows'), rows)] }
      : openFile(setting, this.options, sheetOfXml);
  }

  /** The sheet that the settings name, or else all that are not hidden. */
  get sheets(): readonly Sheet[] {
    const { sheets } = this.content;
    const wanted = this.options.sheet?.toString();
    if (wanted === undefined) return sheets.filter(({ hidden }) => !hidden);
    const names = sheets.flatMap(({ name }) => name ?? []);
    const found = names.includes(wanted) ? wanted : names.find((name) => plainName(name) === plainName(wanted));
    if (found !== undefined) return [sheets[names.indexOf(found)]];
    const advice = names.length > 0 ? suggestion(wanted, names) : 'this table is not a workbook';
    throw this.setting.at('sheet').refusal(`there is no sheet ${quoted(wanted)}; ${advice}`);
  }

  /** The table that `read` would read: its sheet, all its headers, and the fields found among them. */
  peek(shape: TableShape<unknown>): { sheet: Sheet; headers: string[]; fields: string[] } {
    const { sheet, header } = this.#find(shape, this.sheets);
    return { sheet, headers: textsOf(header.row), fields: header.found.map(({ field }) => field) };
  }

  read<Row>(shape: TableShape<Row>, among: readonly Sheet[] = this.sheets): Table<Row> {
    return this.#read(shape, among, (row) => row);
  }

  /** For a table too long to hold as objects: each row is shown to `visit`, and only its place is kept. */
  scan<Row>(shape: TableShape<Row>, visit: (row: Row, index: number) => void): Table<void> {
    return this.#read(shape, this.sheets, visit);
  }

  /** Only inline rows may be none: a file without any is likelier a failed export. */
  #read<Row, Kept>(
    shape: TableShape<Row>,
    among: readonly Sheet[],
    keep: (row: Row, index: number) => Kept,
  ): Table<Kept> {
    if (this.options.rows?.length === 0)
      return { value: [], placeOf: () => this.setting.placeOf([]), has: () => false };
    const { sheet, header } = this.#find(shape, among);
    checkHeader(sheet, header, shape.columns, this);
    const table = readRows(sheet, header, shape, this, keep);
    if (table.value.length > 0) return table;
    throw new InvalidInput({ ...sheet.placeOf(header.row.number), message: 'has a header, but no rows below it' });
  }

  #find({ columns }: TableShape<unknown>, sheets: readonly Sheet[]): { sheet: Sheet; header: Header } {
    const candidates = sheets.flatMap((sheet) => {
      const header = findHeader(sheet, columns, this.options);
      return header ? [{ sheet, header }] : [];
    });
    if (candidates.length === 0) throw badFile(this.content.file, 'is empty');
    const complete = candidates.filter(({ header }) => header.lacking.length === 0 && header.found.length > 0);
    if (complete.length > 1) {
      const names = listed(complete.map(({ sheet }) => sheet.name ?? ''));
      throw badFile(
        this.content.file,
        `several sheets hold such a table (${names}); set ${this.setting.nameOf('sheet')}`,
      );
    }
    return (
      complete[0] ??
      candidates.reduce((best, next) => (next.header.found.length > best.header.found.length ? next : best))
    );
  }
}

/** `--set` of a file replaces the rows that the run file has, and the other way round. */
function withOneOrigin(setting: Setting): Setting {
  const [file, rows] = [setting.at('file'), setting.at('rows')];
  if (!(file.given && rows.given) || file.overridden === rows.overridden) return setting;
  return setting.without(file.overridden ? 'rows' : 'file');
}
