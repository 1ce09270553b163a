import type { Cell } from './document.ts';

export const TABLE_FORMATS = ['csv', 'parquet'] as const;

export type TableFormat = (typeof TABLE_FORMATS)[number];

export interface TypedColumn {
  readonly heading: string;
  /** An integer has 32 bits. Unless given, the column holds any numbers. */
  readonly type?: 'text' | 'integer';
}

/** A data table too long to hold as rows: they are made as they are written, and let go. */
export interface LongTable {
  readonly name: string;
  readonly columns: readonly TypedColumn[];
  readonly rowCount: number;
  /** A file is written in each: NAME.csv, NAME.parquet. */
  readonly formats: readonly TableFormat[];
  /** Each call starts again from the top, and each row is a new array. */
  rows(): Iterable<readonly Cell[]>;
  /** All the text of its cells, in any pieces. It saves a pass over rows that are costly to make. */
  readonly texts?: readonly string[];
}

/** The rows, in groups of about so many cells. */
export function* rowGroups(
  { columns, rows }: Pick<LongTable, 'columns' | 'rows'>,
  cells: number,
): Iterable<(readonly Cell[])[]> {
  const size = Math.ceil(cells / columns.length);
  let group: (readonly Cell[])[] = [];
  for (const row of rows()) {
    if (group.push(row) < size) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}
