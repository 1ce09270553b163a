import { viewOf } from '../packed.ts';
import type { Kind, Loan, NumberField, PackedPortfolio } from './fields.ts';
import { Names } from './names.ts';

export interface Column {
  readonly field: NumberField;
  readonly values: DataView;
}

/** NaN where the cell is empty. */
export function cellAt({ values }: Column, row: number): number {
  return values.getFloat64(row * Float64Array.BYTES_PER_ELEMENT, true);
}

function givenAt(column: Column | undefined, row: number): number | undefined {
  const value = column ? cellAt(column, row) : Number.NaN;
  return Number.isNaN(value) ? undefined : value;
}

/** Rows of a portfolio that is held by column. A loan is made when it is asked for, and is not kept. */
export class Portfolio {
  readonly size: number;
  readonly ids: Names;
  readonly obligors?: Names;
  readonly kinds: readonly Kind[];
  readonly columns: readonly Column[];
  readonly #byField: Partial<Record<NumberField, Column>>;
  readonly #kindOfRow: DataView;

  constructor({ ids, obligors, kinds, kind, columns }: PackedPortfolio) {
    this.ids = new Names(ids);
    this.obligors = obligors === '' ? undefined : new Names(obligors);
    this.kinds = kinds;
    this.columns = columns.map(({ name, values }) => ({ field: name, values: viewOf(values) }));
    this.#byField = Object.fromEntries(this.columns.map((column) => [column.field, column]));
    this.#kindOfRow = viewOf(kind);
    this.size = kind.length / Uint32Array.BYTES_PER_ELEMENT;
  }

  /** Its index in `kinds`. */
  kindAt(row: number): number {
    return this.#kindOfRow.getUint32(row * Uint32Array.BYTES_PER_ELEMENT, true);
  }

  /** Spelt out, since filling an object by key takes several times as long. */
  loan(row: number): Loan {
    const kind = this.kinds[this.kindAt(row)];
    const columns = this.#byField;
    return {
      assetClass: kind.assetClass,
      group: kind.group,
      grade: kind.grade,
      sector: kind.sector,
      model: kind.model,
      approach: kind.approach,
      subordinated: kind.subordinated,
      shortTerm: kind.shortTerm,
      collateral: kind.collateral,
      infrastructure: kind.infrastructure,
      commercialProperty: kind.commercialProperty,
      guarantorClass: kind.guarantorClass,
      pd: givenAt(columns.pd, row) as number,
      lgd: givenAt(columns.lgd, row),
      ead: givenAt(columns.ead, row) as number,
      maturity: givenAt(columns.maturity, row),
      turnover: givenAt(columns.turnover, row),
      elbe: givenAt(columns.elbe, row),
      securedShare: givenAt(columns.securedShare, row),
      smeTotalOwed: givenAt(columns.smeTotalOwed, row),
      guaranteedShare: givenAt(columns.guaranteedShare, row),
      guarantorPd: givenAt(columns.guarantorPd, row),
      guarantorLgd: givenAt(columns.guarantorLgd, row),
      count: givenAt(columns.count, row),
      correlation: givenAt(columns.correlation, row),
    } satisfies Record<keyof Loan, unknown>;
  }

  has(field: NumberField): boolean {
    return this.#byField[field] !== undefined;
  }
}

const opened = new WeakMap<PackedPortfolio, Portfolio>();

export function portfolioOf(packed: PackedPortfolio): Portfolio {
  const portfolio = opened.get(packed) ?? new Portfolio(packed);
  opened.set(packed, portfolio);
  return portfolio;
}
