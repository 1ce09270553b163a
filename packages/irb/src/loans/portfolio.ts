import { doublesOf, wordsOf } from '../packed.ts';
import { KIND_FIELDS, type Kind, type Loan, NUMBER_FIELDS, type NumberField, type PackedPortfolio } from './fields.ts';
import { Names } from './names.ts';

const BLANK = Object.fromEntries([...KIND_FIELDS, ...NUMBER_FIELDS].map((field) => [field, undefined]));

/** Rows of a portfolio that is held by column. A loan is made when it is asked for, and is not kept. */
export class Portfolio {
  readonly size: number;
  readonly ids: Names;
  readonly obligors?: Names;
  readonly kinds: readonly Kind[];
  readonly columns: readonly { readonly field: NumberField; readonly values: Float64Array }[];
  readonly #kindOfRow: Uint32Array;

  constructor({ ids, obligors, kinds, kind, columns }: PackedPortfolio) {
    this.ids = new Names(ids);
    this.obligors = obligors === '' ? undefined : new Names(obligors);
    // Every loan gets every key, in one order, which keeps the code that reads them fast.
    this.kinds = kinds.map((each) => ({ ...BLANK, ...each }));
    this.columns = columns.map(({ name, values }) => ({ field: name, values: doublesOf(values) }));
    this.#kindOfRow = wordsOf(kind);
    this.size = this.#kindOfRow.length;
  }

  loan(row: number): Loan {
    const loan = { ...this.kinds[this.#kindOfRow[row]] } as Loan;
    for (const { field, values } of this.columns) if (!Number.isNaN(values[row])) loan[field] = values[row];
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
