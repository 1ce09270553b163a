import type { Cell, Table } from './document.ts';

/** Where a spreadsheet could begin a formula. With French settings it splits at semicolons, whatever the quotes. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;
const NEEDS_QUOTES = /[",;\t\r\n]/;
const BYTE_ORDER_MARK = '\ufeff';

/** Commas, decimal points, and numbers that read back to the same bits. */
export function csvOf({ columns, rows }: Table): string {
  const lines = [columns.map(({ heading }) => heading), ...rows].map((row) => row.map(fieldOf).join(','));
  const text = `${lines.join('\n')}\n`;
  // Excel reads UTF-8 only after a mark, which simple scripts trip on: it is left out where it is not needed.
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}

function fieldOf(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = cell.replace(FORMULA_START, "$1'");
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
