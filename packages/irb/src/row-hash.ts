// The result holds no row for each loan, but a hash of each such table, which puts their figures under the digest.
// A later version must come to the same hash for a stored run, so the layout here never changes.
import { InvalidInput, type IrbTableHash } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { bytesOf } from './packed.ts';

export type Row = readonly (string | number | undefined)[];

/** The loans of one batch, and of one link in a table's hash. It also fixes the order of the sums. */
export const BLOCK_LOANS = 10_000;

const NUMBERS_AT_ONCE = 4096;
/** Not NaN, whose bits may differ between machines. */
const EMPTY = -Infinity;

/** The numbers of some rows. Their text is the request's, or follows from the numbers. */
export class Block {
  readonly #numbers = new Float64Array(NUMBERS_AT_ONCE);
  #length = 0;
  #earlier?: string;

  add(row: Row): void {
    if (this.#length + row.length > NUMBERS_AT_ONCE) {
      this.#earlier = this.hash;
      this.#length = 0;
    }
    for (const cell of row) if (typeof cell !== 'string') this.#numbers[this.#length++] = cell ?? EMPTY;
  }

  get hash(): string {
    return chained(this.#earlier, sha256(bytesOf(this.#numbers.subarray(0, this.#length))));
  }
}

/** The hash of a table so far, with one more block. Blocks without rows are passed over. */
export function chained(earlier: string | undefined, block: string): string {
  return earlier === undefined ? block : sha256(earlier + block);
}

/** The rows that each of so many loans gives to a table. */
export interface RowSource {
  readonly name: string;
  readonly loans: number;
  rowsAt(loan: number): readonly Row[];
}

/** It throws after the last row unless all are those of the run, and a file is kept only once it is whole. */
export function* checkedRows({ name, loans, rowsAt }: RowSource, stored: readonly IrbTableHash[]): Iterable<Row> {
  let hash: string | undefined;
  for (let first = 0; first < loans; first += BLOCK_LOANS) {
    let block: Block | undefined;
    for (let loan = first; loan < Math.min(loans, first + BLOCK_LOANS); loan++) {
      for (const row of rowsAt(loan)) {
        block ??= new Block();
        block.add(row);
        yield row;
      }
    }
    if (block) hash = chained(hash, block.hash);
  }
  refuseUnlessSame(name, hash, stored.find(({ table }) => table === name)?.hash);
}

export function refuseUnlessSame(table: string, hash: string | undefined, stored: string | undefined): void {
  if (hash === stored) return;
  throw new InvalidInput(
    `the table ${table} cannot be made: this version of Tailgrid gives its rows other figures than the run had; use the version that made the run, or run it again`,
  );
}
