import { z } from 'zod';
import { unwrapped } from '../schemas.ts';

/** What a schema cannot say about a column. */
export interface ColumnHints {
  /** Other headers that it is known by. Case, accents, spaces and punctuation do not count. */
  readonly aliases?: readonly string[];
  /** A fraction, which users may write in percent. */
  readonly rate?: boolean;
  /** For a rate: a larger plain number could be a percentage, and is refused until the unit is stated. */
  readonly doubtfulAbove?: number;
  /** The key of `units` that messages advise, where one key stands for several columns. */
  readonly unitsKey?: string;
  /** In a unit of the user's choosing: 55 under "level (bp)" is 55, and a cell with a unit, "55bp", is refused. */
  readonly ownUnit?: boolean;
  /** A number of years, which may be written as a tenor: 6M, 10Y. */
  readonly tenor?: boolean;
  /** A dash stands for an empty cell. */
  readonly dashIsEmpty?: boolean;
  /** Other spellings of each value of an enumeration. */
  readonly spellings?: Readonly<Record<string, readonly string[]>>;
  /** The rows' labels: when no header names it, it is the first column that is nothing else. */
  readonly label?: boolean;
  /** For an optional column whose absence deserves a warning: what follows from it. */
  readonly ifAbsent?: string;
}

export interface Column extends ColumnHints {
  readonly field: string;
  readonly schema: z.ZodType;
  readonly kind: 'number' | 'date' | 'boolean' | 'text';
  readonly values?: readonly string[];
  /** Only an optional column may have empty cells: a default is for a column that is missing altogether. */
  readonly presence: 'required' | 'defaulted' | 'optional';
}

export interface TableShape<Row> {
  readonly row: z.ZodType<Row>;
  readonly columns: readonly Column[];
}

/** A table whose rows are checked by `row`, with a column for each of its keys. Dates are `z.iso.date()`. */
export function tableShape<Fields extends z.ZodRawShape, Row>(
  row: z.ZodType<Row> & { readonly shape: Fields },
  hints: { readonly [Field in keyof Fields]?: ColumnHints } = {},
): TableShape<Row> {
  const columns = (Object.entries(row.shape) as [string, z.ZodType][]).map(([field, schema]): Column => {
    const inner = unwrapped(schema);
    const absent = schema.safeParse(undefined);
    return {
      field,
      schema,
      kind: kindOf(inner),
      values: inner instanceof z.ZodEnum ? inner.options.map(String) : undefined,
      presence: !absent.success ? 'required' : absent.data === undefined ? 'optional' : 'defaulted',
      ...hints[field],
    };
  });
  return { row, columns };
}

function kindOf(schema: z.core.$ZodType): Column['kind'] {
  if (schema instanceof z.ZodNumber) return 'number';
  if (schema instanceof z.ZodISODate) return 'date';
  return schema instanceof z.ZodBoolean ? 'boolean' : 'text';
}
