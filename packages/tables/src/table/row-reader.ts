import { checked } from '@tailgrid/contracts';
import { z } from 'zod';
import { type Cell, isEmpty } from '../formats/grid.ts';
import { checkedAt, problemsOf } from '../located.ts';
import { type CellReader, cellReader, Unreadable } from './cells.ts';
import { dialectOf } from './dialect.ts';
import type { FoundColumn, Header, TableSettings } from './header.ts';
import type { TableShape } from './shape.ts';
import type { Sheet } from './sheets.ts';

export type Fields = Record<string, unknown>;

export interface Fault {
  readonly field?: string;
  readonly message: string;
}

/** Turns the cells of each row into its checked fields. */
export class RowReader {
  /** What the settings give for missing columns and empty cells. */
  readonly defaults: Fields;
  readonly #schema: z.ZodType;
  readonly #columns: readonly (FoundColumn & { readonly read: CellReader })[];
  readonly #sheet: Sheet;
  readonly #settings: TableSettings;

  constructor(sheet: Sheet, header: Header, shape: TableShape<unknown>, settings: TableSettings) {
    const context = { sheet, setting: settings.setting, dialect: dialectOf(sheet, header, settings) };
    this.defaults = defaultsOf(shape, settings);
    this.#schema = z.compile(shape.row);
    this.#columns = header.found.map((column) => ({ ...column, read: cellReader(column, context) }));
    this.#sheet = sheet;
    this.#settings = settings;
  }

  /** If there are faults, the fields are those that could be read. */
  read(cells: readonly Cell[]): { fields: Fields; faults: Fault[] } {
    const fields: Fields = { ...this.defaults };
    const faults: Fault[] = [];
    for (const column of this.#columns) {
      const cell = cells[column.index];
      const empty = isEmpty(cell) || (column.dashIsEmpty && cell === '-');
      const value = empty ? this.#readEmpty(column, cell) : column.read(cell);
      if (value instanceof Unreadable) faults.push({ field: column.field, message: value.message });
      else if (value !== undefined) fields[column.field] = value;
    }
    const outcome = this.#schema.safeParse(fields);
    if (outcome.success) return { fields: outcome.data as Fields, faults };
    const broken = this.#brokenRules(fields).filter(({ field }) => !faults.some((fault) => fault.field === field));
    return { fields, faults: [...faults, ...broken] };
  }

  #readEmpty({ field, presence }: FoundColumn, cell: Cell): Unreadable | undefined {
    const keyLeftOut = cell === undefined && this.#sheet.format === 'inline';
    if (presence === 'optional' || keyLeftOut || Object.hasOwn(this.defaults, field)) return undefined;
    const defaults = this.#settings.setting.nameOf('defaults', field);
    return new Unreadable(`is empty; fill it in, or give empty cells a value with ${defaults}`);
  }

  #brokenRules(fields: Fields): Fault[] {
    try {
      checked(this.#schema, fields);
      return [];
    } catch (error) {
      return problemsOf(error).map(({ path = [], message }) => {
        const field = path[0]?.toString();
        return { field, message: message + this.#percentHint(field, Number(fields[field])) };
      });
    }
  }

  #percentHint(field: string, value: number): string {
    const column = this.#columns.find((candidate) => candidate.field === field && candidate.rate && !candidate.unit);
    if (!column?.schema.safeParse(value / 100).success) return '';
    return `; if it is a percentage, add the % sign or set ${this.#settings.setting.nameOf('units', field)} to percent`;
  }
}

/** A default of null confirms that an optional column is left out. */
function defaultsOf(
  { columns }: TableShape<unknown>,
  { setting, options: { defaults = {}, units = {} } }: TableSettings,
): Fields {
  const given = columns.filter(
    ({ field, presence }) => defaults[field] !== undefined && !(defaults[field] === null && presence === 'optional'),
  );
  const doubtful = given.find(({ field }) => Object.hasOwn(units, field) && defaults[field] !== 0);
  if (doubtful) {
    const message = `is read as a fraction, whatever ${setting.nameOf('units', doubtful.field)} says; fill in the cells instead`;
    throw setting.at('defaults').at(doubtful.field).refusal(message);
  }
  const schema = z.object(Object.fromEntries(given.map(({ field, schema }) => [field, schema])));
  return given.length > 0 ? checkedAt(schema, setting.at('defaults')) : {};
}
