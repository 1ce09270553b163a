import type * as Plot from '@observablehq/plot';
import type { Format } from './formats.ts';

/** What a person reads. Every string in it is plain text: each renderer escapes it for its own medium. */
export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly headlines: readonly Headline[];
  /** What comes between the headlines and the first section. */
  readonly opening: readonly Block[];
  readonly sections: readonly Section[];
  readonly footer: string;
}

export interface Headline {
  readonly label: string;
  readonly value: string;
  /** Set small after the value: "million". */
  readonly unit?: string;
  readonly detail?: string;
}

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** A string is a paragraph. */
export type Block = string | Note | Facts | TableBlock | Chart | SideBySide;

export interface Note {
  readonly kind: 'note';
  readonly tone: 'plain' | 'warning';
  readonly title?: string;
  readonly lines: readonly string[];
}

export interface Fact {
  readonly label: string;
  readonly value: string;
  /** A hash or an identifier, set in fixed width. */
  readonly code?: boolean;
}

export interface Facts {
  readonly kind: 'facts';
  readonly facts: readonly Fact[];
}

export interface TableBlock {
  readonly kind: 'table';
  readonly title: string;
  readonly caption?: string;
  readonly table: Table;
}

export interface Chart {
  readonly kind: 'chart';
  readonly title: string;
  readonly caption?: string;
  readonly legend?: readonly LegendEntry[];
  /** Observable Plot is handed in, so that it is loaded only when a report is drawn. `width` is the room, in pixels. */
  draw(plot: typeof Plot, width: number): Plot.PlotOptions;
}

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
}

export interface SideBySide {
  readonly kind: 'side-by-side';
  readonly blocks: readonly [Block, Block];
}

export type Cell = string | number | undefined;

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** The positions of the rows to set off as totals. */
  readonly totals?: readonly number[];
}

export interface Column {
  readonly heading: string;
  /** Makes it a column of numbers, aligned on the right. CSV and xlsx ignore it, and keep every digit. */
  readonly format?: Format;
  /** Hashes or identifiers, set in fixed width. */
  readonly code?: boolean;
}

/** A table for programs and spreadsheets: NAME.csv, and the sheet NAME of a workbook. */
export interface DataTable extends Table {
  readonly name: string;
}

/** A data table with a column for each of `keys`. */
export function dataTable<Key extends string>(
  name: string,
  keys: readonly Key[],
  records: readonly { readonly [key in Key]?: Cell }[],
): DataTable {
  return {
    name,
    columns: keys.map((heading) => ({ heading })),
    rows: records.map((record) => keys.map((key) => record[key])),
  };
}

export function cellText(cell: Cell, { format = String }: Column): string {
  return typeof cell === 'number' ? format(cell) : (cell ?? '');
}
