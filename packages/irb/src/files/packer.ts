import { KIND_FIELDS, type Kind, NUMBER_FIELDS, type PackedPortfolio } from '../loans/fields.ts';
import { bytesOf } from '../packed.ts';
import type { LoanRow } from './shapes.ts';

/** Gathers rows into columns. A column that no row fills takes no room. */
export class Packer {
  readonly #ids: string[] = [];
  readonly #obligors: string[] = [];
  readonly #kinds: Kind[] = [];
  readonly #kindOfKey = new Map<string, number>();
  readonly #kindOfRow: number[] = [];
  readonly #columns = NUMBER_FIELDS.map((name) => ({ name, values: [] as number[] }));

  add(row: LoanRow): void {
    const index = this.#ids.push(row.id) - 1;
    if (row.obligor !== undefined) padded(this.#obligors, index, '').push(row.obligor);
    this.#kindOfRow.push(this.#kindOf(row));
    for (const { name, values } of this.#columns) {
      const value = row[name];
      if (value !== undefined) padded(values, index, Number.NaN).push(value);
    }
  }

  get portfolio(): PackedPortfolio {
    const size = this.#ids.length;
    return {
      ids: this.#ids.join('\n'),
      obligors: this.#obligors.length > 0 ? padded(this.#obligors, size, '').join('\n') : '',
      kinds: this.#kinds,
      kind: bytesOf(new Uint32Array(this.#kindOfRow)),
      columns: this.#columns
        .filter(({ values }) => values.length > 0)
        .map(({ name, values }) => ({ name, values: bytesOf(new Float64Array(padded(values, size, Number.NaN))) })),
    };
  }

  #kindOf(row: LoanRow): number {
    let key = '';
    for (const field of KIND_FIELDS) if (row[field] !== undefined) key += `${field}\n${row[field]}\n`;
    const known = this.#kindOfKey.get(key);
    if (known !== undefined) return known;
    this.#kindOfKey.set(key, this.#kinds.length);
    return this.#kinds.push(Object.fromEntries(KIND_FIELDS.map((field) => [field, row[field]])) as Kind) - 1;
  }
}

function padded<Value>(values: Value[], length: number, empty: Value): Value[] {
  while (values.length < length) values.push(empty);
  return values;
}
