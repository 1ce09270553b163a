/** A workbook's number that is displayed as a percentage. Its value is already a fraction. */
export interface Percentage {
  readonly fraction: number;
}

/** An empty cell is '' or a hole. A spreadsheet's error is its text, such as '#N/A'. */
export type Cell = string | number | boolean | Date | Percentage | undefined;

export interface GridRow {
  /** As a spreadsheet shows it, from 1. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

export const isEmpty = (cell: Cell): cell is '' | undefined => cell === undefined || cell === '';

export function textOf(cell: Cell): string {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  return String(typeof cell === 'object' ? cell.fraction : (cell ?? ''));
}
