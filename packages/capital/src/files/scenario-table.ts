import { InvalidInput } from '@tailgrid/contracts';
import {
  badFile,
  type GridRow,
  isEmpty,
  listed,
  plainName,
  problemAt,
  quoted,
  refuseAny,
  type Setting,
  type Sheet,
  type Table,
  TableSource,
  tableFields,
  tableShape,
  textOf,
  textsOf,
  topRows,
} from '@tailgrid/tables';
import { z } from 'zod';

type Cell = GridRow['cells'][number];

/** Far past any amount, yet its square is safe. */
const LARGEST = 1e100;
const LABELS = new Set(['id', 'scenario', 'stress', 'primary', 'simulation', 'name', 'nom', 'date', 'no', 'row']);
const NUMBER = /^[^\p{L}]*\p{N}[^\p{L}]*(e[+\-−]?\d+)?$/iu;
const DATE = /^\d{1,4}([-./])\d{1,2}\1\d{1,4}$/;

const isNumber = (cell: Cell): boolean => NUMBER.test(textOf(cell)) && !DATE.test(textOf(cell));

function mostlyNumbers(cells: readonly Cell[]): boolean {
  const filled = cells.filter((cell) => !isEmpty(cell));
  return filled.length > 0 && 2 * filled.filter(isNumber).length >= filled.length;
}

/** A column of a spreadsheet's errors is one of numbers that went wrong. */
function holdsWords(cells: readonly Cell[]): boolean {
  return !mostlyNumbers(cells) && cells.some((cell) => !isEmpty(cell) && !textOf(cell).startsWith('#'));
}

export interface ScenarioRows {
  /** Without a column of names, the rows' positions, from 1. */
  readonly ids: string[];
  readonly values: number[][];
  readonly table: Table<unknown>;
}

/** A table of numbers under headers of the user's choosing, one of whose columns may name the rows. */
export class ScenarioTable {
  /** Those of the columns of numbers. */
  readonly headers: readonly string[];
  /** Whether its first rows show a percent sign. */
  readonly hasPercentages: boolean;
  readonly #source: TableSource;
  readonly #sheet: Sheet;
  readonly #header: GridRow;
  readonly #label?: string;

  /** `named`: the first column is known to name the rows. `numbers` are headers that are known not to. */
  constructor(
    setting: Setting,
    { named = false, numbers = [] }: { named?: boolean; numbers?: readonly string[] } = {},
  ) {
    this.#source = new TableSource(setting, tableFields);
    this.#sheet = this.#onlySheet();
    const top = topRows(this.#sheet);
    this.#header = this.#headerAmong(top);
    const below = top.filter(({ number }) => number > this.#header.number);
    const ignored = (this.#source.options.ignore ?? []).map((header) => plainName(String(header)));
    const columns = Array.from(
      { length: Math.max(...[this.#header, ...below].map(({ cells }) => cells.length)) },
      (_, i) => ({
        header: textOf(this.#header.cells[i]),
        cells: below.map(({ cells }) => cells[i]),
      }),
    ).filter(({ header, cells }) => (header === '' ? !cells.every(isEmpty) : !ignored.includes(plainName(header))));

    const isKnown = (header: string): boolean => numbers.some((name) => plainName(name) === plainName(header));
    const labels = columns.filter(
      (column, i) =>
        (i === 0 && (named || column.header === '')) || (!isKnown(column.header) && this.#namesRows(column)),
    );
    // The reader warns of any others, as it does of every column that it leaves out.
    this.#label = labels[0]?.header;
    this.headers = columns.filter((column) => !labels.includes(column)).map(({ header }) => header);
    this.hasPercentages = [this.#header, ...below].some(({ cells }) =>
      cells.some((cell) => textOf(cell).includes('%') || (typeof cell === 'object' && 'fraction' in cell)),
    );
  }

  /** The columns of these names, in this order. */
  read(names: readonly string[]): ScenarioRows {
    const unusable = names.find((name) => plainName(name) === '' || name in Object.prototype);
    if (unusable !== undefined) throw this.refusal(`has a column headed ${quoted(unusable)}; give it another name`);
    const label = this.#label === undefined ? undefined : this.#label || 'id';
    const fields = names.map((name) => [name, z.number().min(-LARGEST).max(LARGEST)]);
    const row = z.object(Object.fromEntries(label ? [[label, z.string()], ...fields] : fields));
    const table = this.#source.read(tableShape(row, label ? { [label]: { label: true } } : {}), [this.#sheet]);
    return {
      ids: table.value.map((cells, i) => String(label ? cells[label] : i + 1)),
      values: table.value.map((cells) => names.map((name) => cells[name] as number)),
      table,
    };
  }

  refusal(message: string): InvalidInput {
    return new InvalidInput({ ...this.#sheet.placeOf(this.#header.number), message });
  }

  #onlySheet(): Sheet {
    const { sheets, content, setting } = this.#source;
    const filled = sheets.filter((sheet) => topRows(sheet).some(({ cells }) => mostlyNumbers(cells)));
    if (filled.length === 1) return filled[0];
    if (filled.length === 0) throw badFile(content.file, 'has no rows of numbers');
    const names = listed(filled.map(({ name }) => name ?? ''));
    throw badFile(content.file, `several sheets hold numbers (${names}); set ${setting.nameOf('sheet')}`);
  }

  /** The first row of words that is about as wide as the table: titles above it are narrower. */
  #headerAmong(top: readonly GridRow[]): GridRow {
    const widthOf = ({ cells }: GridRow): number => cells.filter((cell) => !isEmpty(cell)).length;
    const width = Math.max(...top.map(widthOf));
    const firstFull = top.findIndex((row) => widthOf(row) > width / 2 && mostlyNumbers(row.cells));
    const above = top.slice(0, Math.max(0, firstFull));
    const header = above.find((row) => widthOf(row) === Math.max(...above.map(widthOf)));
    if (header) return header;
    const message = `has no header above its numbers, and begins with ${listed(textsOf(top[0]))}; add one`;
    throw new InvalidInput({ ...this.#sheet.placeOf(top[0].number), message });
  }

  #namesRows({ header, cells }: { header: string; cells: readonly Cell[] }): boolean {
    if (LABELS.has(plainName(header)) || holdsWords(cells)) return true;
    const counts = cells.length > 2 && cells.every((cell, i) => Number(textOf(cell)) === Number(textOf(cells[0])) + i);
    if (counts) this.#source.setting.warn(`${quoted(header)} counts the rows, so it is not taken for a risk factor`);
    return counts;
  }
}

/** For each of the first table's rows, the row of the second that has its name. Every row must have exactly one match. */
export function matchRows(first: ScenarioRows, second: ScenarioRows): number[] {
  const [firstRows, secondRows] = [first, second].map(({ ids }) => new Map(ids.map((id, row) => [id, row])));
  const problemsOf = ({ ids, table }: ScenarioRows, own: Map<string, number>, other: Map<string, number>) =>
    ids.flatMap((id, row) => {
      if (own.get(id) !== row) return [problemAt(table, [row], `${quoted(id)} names a later row too`)];
      return other.has(id) ? [] : [problemAt(table, [row], `${quoted(id)} has no row in the other table`)];
    });
  refuseAny([...problemsOf(first, firstRows, secondRows), ...problemsOf(second, secondRows, firstRows)]);
  return first.ids.map((id) => secondRows.get(id) as number);
}
