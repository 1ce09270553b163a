import type { IrbResult } from '@tailgrid/contracts';
import {
  type Amounts,
  amountsLike,
  type Block,
  type Cell,
  type Column,
  counted,
  type Format,
  percent,
} from '@tailgrid/report';
import type { IrbRequest } from '../settings.ts';

/** A page shows this many rows of a list; the CSV files have all. */
export const MOST_ROWS = 20;

export const rate: Format = percent(2);
export const confidenceText: Format = percent(0, 3);

export interface Shown extends IrbResult {
  readonly request: IrbRequest;
  readonly amounts: Amounts;
}

export function shown(request: IrbRequest, result: IrbResult): Shown {
  return { ...result, request, amounts: amountsLike(result.weights?.total?.capital ?? result.solvency?.totalRwa ?? 0) };
}

/** A heading, what to take from a record, and the format if it is a number. */
export type Field<Item> = readonly [heading: string, cell: (item: Item) => Cell, format?: Format];

interface Listing<Item> {
  readonly title: string;
  readonly caption?: string;
  readonly items: readonly Item[];
  /** Set off below the items. */
  readonly total?: Item;
  readonly fields: readonly Field<Item>[];
}

/** A table of the first few items, or nothing if there are none. */
export function listing<Item>({ title, caption, items, total, fields }: Listing<Item>): Block[] {
  if (items.length === 0) return [];
  const first = items.slice(0, MOST_ROWS);
  const cut = first.length < items.length && `The first ${first.length} of ${counted(items.length, 'row')} are shown.`;
  const table = {
    columns: fields.map(([heading, , format]): Column => ({ heading, format })),
    rows: [...first, ...(total ? [total] : [])].map((item) => fields.map(([, cell]) => cell(item))),
    totals: total ? [first.length] : [],
  };
  return [{ kind: 'table', title, caption: [caption, cut].filter(Boolean).join(' ') || undefined, table }];
}
