import type { ExposureProfile, ExposureResult } from '@tailgrid/contracts';
import { type Amounts, amountsLike, type Block, type Column, counted, type Table } from '@tailgrid/report';
import { Book } from '../book/book.ts';
import type { ExposureRequest } from '../settings.ts';

/** A finished run, as each part of its report sees it. */
export interface Shown {
  readonly request: ExposureRequest;
  readonly result: ExposureResult;
  readonly book: Book;
  /** From the highest peak PFE down. */
  readonly groups: readonly ExposureProfile[];
  readonly amounts: Amounts;
}

export function profilesIn({ profiles }: ExposureResult, scope: string): ExposureProfile[] {
  return profiles.filter((profile) => profile.scope === scope).sort((a, b) => b.peakPfe - a.peakPfe);
}

export function shown(request: ExposureRequest, result: ExposureResult): Shown {
  const groups = profilesIn(result, 'group');
  const typical = groups[0].peakPfe || Math.abs(groups[0].markToMarket);
  return { request, result, book: new Book(request), groups, amounts: amountsLike(typical) };
}

const MOST_ROWS = 30;

export const textColumns = (...headings: string[]): Column[] => headings.map((heading) => ({ heading }));

export const amountColumns = ({ bare }: Amounts, ...headings: string[]): Column[] =>
  headings.map((heading) => ({ heading, format: bare }));

/** The first rows of a table, with the name of the file that has them all. */
export function tableBlock(title: string, file: string, { columns, rows }: Table): Block {
  const caption =
    rows.length > MOST_ROWS
      ? `The first ${MOST_ROWS} of ${counted(rows.length, 'row')}; ${file}.csv has all.`
      : undefined;
  return { kind: 'table', title, caption, table: { columns, rows: rows.slice(0, MOST_ROWS) } };
}
