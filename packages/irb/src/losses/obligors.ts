import { correlationAt, driversOf, isDefaulted, type RegimeName, termsOf } from '@tailgrid/credit';
import type { Obligor } from '@tailgrid/credit/loss';
import { bookOf } from '../book.ts';
import type { Loan } from '../loans/fields.ts';
import type { Portfolio } from '../loans/portfolio.ts';
import { Block } from '../row-hash.ts';
import type { IrbRequest } from '../settings.ts';

/** The performing loans, joined into those who owe them. */
export interface Borrowers {
  readonly obligors: readonly Obligor[];
  /** For each obligor, the row of its first loan. */
  readonly rows: readonly number[];
  readonly sectors: readonly (string | undefined)[];
}

/** In the order in which the portfolio first names them. */
export function sectorsOf({ kinds }: Portfolio): (string | undefined)[] {
  return [...new Set(kinds.map(({ sector }) => sector))];
}

/** The same for all the loans of one obligor. */
export function obligorKey({ obligors }: Portfolio, row: number): number | undefined {
  return obligors?.at(row) ? obligors.firstRows[row] : undefined;
}

export function obligorName({ obligors, ids }: Portfolio, row: number): string {
  return obligors?.at(row) || ids.at(row);
}

/** The bank's own estimates: a regulatory floor is no forecast. */
export function riskOf(loan: Loan, regime: RegimeName): Omit<Obligor, 'sector'> {
  const terms = termsOf(loan, regime);
  const { ead, pd, lgd } = driversOf(loan, terms);
  return {
    count: loan.count ?? 1,
    ead,
    pd,
    lgd,
    correlation: loan.correlation ?? correlationAt(terms.correlation, pd),
  };
}

export function borrowersOf(request: IrbRequest): Borrowers {
  const book = bookOf(request);
  const sectors = sectorsOf(book);
  const obligors: Obligor[] = [];
  const rows: number[] = [];
  const indexOfKey = new Map<number | undefined, number>();
  for (let row = 0; row < book.size; row++) {
    const loan = book.loan(row);
    if (isDefaulted(loan)) continue;
    const { count, ead, pd, lgd, correlation } = riskOf(loan, request.regime);
    const key = obligorKey(book, row);
    const index = indexOfKey.get(key);
    if (index !== undefined) {
      obligors[index] = withLoan(obligors[index], ead, lgd);
      continue;
    }
    if (key !== undefined) indexOfKey.set(key, obligors.length);
    obligors.push({ count, ead, pd, lgd, correlation, sector: sectors.indexOf(loan.sector) });
    rows.push(row);
  }
  return { obligors, rows, sectors };
}

function withLoan(obligor: Obligor, ead: number, lgd: number): Obligor {
  const total = obligor.ead + ead;
  return total > 0 ? { ...obligor, ead: total, lgd: (obligor.ead * obligor.lgd + ead * lgd) / total } : obligor;
}

export function amountsOf({ count, ead, pd, lgd }: Obligor): [ead: number, expectedLoss: number] {
  return [count * ead, count * ead * pd * lgd];
}

export function hashOfAmounts(obligors: readonly Obligor[]): string {
  const block = new Block();
  for (const obligor of obligors) block.add(amountsOf(obligor));
  return block.hash;
}

/** Between the portfolio's sectors, in their order. */
export function sectorMatrixOf(request: IrbRequest): number[][] {
  const sectors = sectorsOf(bookOf(request));
  const { sectorMatrix = [], sectorCorrelation = 1 } = request.losses ?? {};
  if (sectorMatrix.length === 0) return sectors.map((a) => sectors.map((b) => (a === b ? 1 : sectorCorrelation)));
  const places = sectors.map((sector) => sectorMatrix.findIndex((row) => row.sector === sector));
  return places.map((i) => places.map((j) => sectorMatrix[i].correlations[j]));
}
