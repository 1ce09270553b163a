import { partAt } from './fields.ts';
import type { SweptOutput } from './request.ts';

type Cell = string | number | undefined;
type Rows = Iterable<readonly Cell[]>;

interface ShownTable<Content> {
  readonly name: string;
  readonly columns: readonly { readonly heading: string }[];
  readonly rows: Content;
}

/** What a user sees of a finished run: the figures of result.json, and the CSV tables. */
export interface Shown {
  readonly figures: object;
  tables(): readonly ShownTable<Rows>[];
  longTables?(): readonly ShownTable<() => Rows>[];
}

const MOST_NAMES_SHOWN = 30;

export function outputsOf(shown: Shown, outputs: readonly SweptOutput[]): number[] {
  const tables = outputs.some(({ table }) => table) ? [...shown.tables(), ...(shown.longTables?.() ?? [])] : [];
  return outputs.map((output) => {
    const value = output.table ? cellOf(tables, output) : figureOf(shown.figures, output);
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    throw new Error(`the output ${output.name} must be a number, got ${value ?? 'nothing'}`);
  });
}

function figureOf(figures: object, { figure }: SweptOutput): unknown {
  const value = partAt(figures, figure.split(/[.[\]]+/).filter(Boolean));
  if (typeof value === 'number') return value;
  throw new Error(`the result has no figure ${figure}, only ${shortList([...figureNames(figures)])}`);
}

function* figureNames(value: unknown, name = ''): Iterable<string> {
  if (typeof value === 'number') yield name;
  else if (Array.isArray(value)) yield* figureNames(value[0], `${name}[0]`);
  else if (typeof value === 'object' && value !== null)
    for (const [key, part] of Object.entries(value)) yield* figureNames(part, name ? `${name}.${key}` : key);
}

function cellOf(tables: readonly ShownTable<Rows | (() => Rows)>[], { table: name, figure, row }: SweptOutput): Cell {
  const table = tables.find((candidate) => candidate.name === name);
  if (!table) throw new Error(`the result has no table ${name}, only ${shortList(tables.map((one) => one.name))}`);
  const headings = table.columns.map(({ heading }) => heading);
  const placeOf = (column: string): number => {
    if (headings.includes(column)) return headings.indexOf(column);
    throw new Error(`the table ${name} has no column ${column}, only ${shortList(headings)}`);
  };
  const wanted = row.map(({ column, value }) => ({ place: placeOf(column), value }));
  const found: (readonly Cell[])[] = [];
  for (const cells of typeof table.rows === 'function' ? table.rows() : table.rows) {
    if (wanted.every(({ place, value }) => String(cells[place] ?? '') === value)) found.push(cells);
  }
  if (found.length === 1) return found[0][placeOf(figure)];
  const conditions = row.map(({ column, value }) => `${column} = ${value}`).join(' and ');
  throw new Error(
    `the table ${name} has ${found.length} rows${conditions && ` with ${conditions}`}, and an output needs one`,
  );
}

function shortList(names: readonly string[]): string {
  const more = names.length - MOST_NAMES_SHOWN;
  return names.slice(0, MOST_NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
