import { viewOf } from '../packed.ts';
import { KIND_FIELDS, type Kind, type Loan, NUMBER_FIELDS, type NumberField, type PackedPortfolio } from './fields.ts';
import { Names } from './names.ts';

const BLANK = Object.fromEntries([...KIND_FIELDS, ...NUMBER_FIELDS].map((field) => [field, undefined]));

export interface Column {
  readonly field: NumberField;
  readonly values: DataView;
}

/** NaN where the cell is empty. */
export function cellAt({ values }: Column, row: number): number {
  return values.getFloat64(row * Float64Array.BYTES_PER_ELEMENT, true);
}

/** Rows of a portfolio that is held by column. A loan is made when it is asked for, and is not kept. */
export class Portfolio {
  readonly size: number;
  readonly ids: Names;
  readonly obligors?: Names;
  readonly kinds: readonly Kind[];
  readonly columns: readonly Column[];
  readonly #kindOfRow: DataView;

  constructor({ ids, obligors, kinds, kind, columns }: PackedPortfolio) {
    this.ids = new Names(ids);
    this.obligors = obligors === '' ? undefined : new Names(obligors);
    // Every loan gets every key, in one order, which keeps the code that reads them fast.
    this.kinds = kinds.map((each) => ({ ...BLANK, ...each }));
    this.columns = columns.map(({ name, values }) => ({ field: name, values: viewOf(values) }));
    this.#kindOfRow = viewOf(kind);
    this.size = kind.length / Uint32Array.BYTES_PER_ELEMENT;
  }

  /** Its index in `kinds`. */
  kindAt(row: number): number {
    return this.#kindOfRow.getUint32(row * Uint32Array.BYTES_PER_ELEMENT, true);
  }

  loan(row: number): Loan {
    const loan = { ...this.kinds[this.kindAt(row)] } as Loan;
    for (const column of this.columns) {
      const value = cellAt(column, row);
      if (!Number.isNaN(value)) loan[column.field] = value;
    }
    return loan;
  }

  has(field: NumberField): boolean {
    return this.columns.some((column) => column.field === field);
  }
}

const opened = new WeakMap<PackedPortfolio, Portfolio>();

export function portfolioOf(packed: PackedPortfolio): Portfolio {
  const portfolio = opened.get(packed) ?? new Portfolio(packed);
  opened.set(packed, portfolio);
  return portfolio;
}
