// The result holds no row for each loan, but a hash of each such table, which puts their figures under the digest.
// A later version must come to the same hash for a stored run, so the layout here never changes.
import { InvalidInput, type IrbTableHash } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { bytesOf } from './packed.ts';

export type Row = readonly (string | number | undefined)[];

/** The loans of one batch, and of one link in a table's hash. It also fixes the order of the sums. */
export const BLOCK_LOANS = 10_000;

/** Not NaN, whose bits may differ between machines. */
const EMPTY = -Infinity;

/** The numbers of some rows. Their text is the request's, or follows from the numbers. */
export class Block {
  #numbers = new Float64Array(1024);
  #length = 0;

  add(row: Row): void {
    if (this.#length + row.length > this.#numbers.length) {
      const longer = new Float64Array(4 * this.#numbers.length);
      longer.set(this.#numbers);
      this.#numbers = longer;
    }
    for (const cell of row) if (typeof cell !== 'string') this.#numbers[this.#length++] = cell ?? EMPTY;
  }

  get hash(): string {
    return sha256(bytesOf(this.#numbers.subarray(0, this.#length)));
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
    `The table ${table} is not written: this version of Tailgrid gives other figures for its rows than the run had. Use the version that made the run, or run it again.`,
  );
}
