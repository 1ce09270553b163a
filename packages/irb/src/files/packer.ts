import { KIND_FIELDS, type Kind, NUMBER_FIELDS, type NumberField, type PackedPortfolio } from '../loans/fields.ts';
import { bytesOf } from '../packed.ts';
import type { LoanRow } from './shapes.ts';

const ROWS_AT_ONCE = 1024;

/** Names joined as they come, so that a million strings are never held. */
class Lines {
  readonly #joined: string[] = [];
  #waiting: string[] = [];

  add(line: string): void {
    if (this.#waiting.length === ROWS_AT_ONCE) {
      this.#joined.push(this.#waiting.join('\n'));
      this.#waiting = [];
    }
    this.#waiting.push(line);
  }

  get text(): string {
    return [...this.#joined, ...this.#waiting].join('\n');
  }
}

/** Numbers that grow in number. Room that is not yet written to takes no memory. */
class Numbers<Values extends Float64Array | Uint32Array> {
  readonly #make: new (
    length: number,
  ) => Values;
  #values: Values;
  #length = 0;

  constructor(make: new (length: number) => Values) {
    this.#make = make;
    this.#values = new make(ROWS_AT_ONCE);
  }

  add(value: number): void {
    if (this.#length === this.#values.length) {
      const longer = new this.#make(8 * this.#length);
      longer.set(this.#values);
      this.#values = longer;
    }
    this.#values[this.#length++] = value;
  }

  get values(): Values {
    return this.#values.subarray(0, this.#length) as Values;
  }
}

/** Gathers rows into columns. */
export class Packer {
  readonly #ids = new Lines();
  readonly #obligors?: Lines;
  readonly #kindFields: readonly (keyof Kind)[];
  readonly #kinds: Kind[] = [];
  readonly #kindOfKey = new Map<string, number>();
  readonly #kindOfRow = new Numbers(Uint32Array);
  readonly #columns: readonly { readonly name: NumberField; readonly cells: Numbers<Float64Array> }[];

  /** `fields` are all that a row may have. */
  constructor(fields: readonly string[]) {
    const isGiven = (field: string): boolean => fields.includes(field);
    this.#obligors = isGiven('obligor') ? new Lines() : undefined;
    this.#kindFields = KIND_FIELDS.filter(isGiven);
    this.#columns = NUMBER_FIELDS.filter(isGiven).map((name) => ({ name, cells: new Numbers(Float64Array) }));
  }

  add(row: LoanRow): void {
    this.#ids.add(row.id);
    this.#obligors?.add(row.obligor ?? '');
    this.#kindOfRow.add(this.#kindOf(row));
    for (const { name, cells } of this.#columns) cells.add(row[name] ?? Number.NaN);
  }

  /** Without the columns that no row fills. */
  get portfolio(): PackedPortfolio {
    return {
      ids: this.#ids.text,
      obligors: this.#obligors?.text ?? '',
      kinds: this.#kinds,
      kind: bytesOf(this.#kindOfRow.values),
      columns: this.#columns
        .filter(({ cells }) => !cells.values.every(Number.isNaN))
        .map(({ name, cells }) => ({ name, values: bytesOf(cells.values) })),
    };
  }

  #kindOf(row: LoanRow): number {
    const key = this.#kindFields.map((field) => row[field]).join('\n');
    const known = this.#kindOfKey.get(key);
    if (known !== undefined) return known;
    this.#kindOfKey.set(key, this.#kinds.length);
    return this.#kinds.push(Object.fromEntries(this.#kindFields.map((field) => [field, row[field]])) as Kind) - 1;
  }
}
