import type { Cell, Table } from './document.ts';
import { type LongTable, rowGroups } from './long-table.ts';

/** Where a spreadsheet could begin a formula. With French settings it splits at semicolons, whatever the quotes. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;
const NEEDS_QUOTES = /[",;\t\r\n]/;
const PLAIN = /^\w[\w .-]*$/;
const NOT_ASCII = /\P{ASCII}/u;
const CELLS_AT_ONCE = 20_000;
/** Excel reads UTF-8 only after this mark, which simple scripts trip on: it is left out where it is not needed. */
const BYTE_ORDER_MARK = '\ufeff';

/** Commas, decimal points, and numbers that read back to the same bits. */
export function csvOf({ columns, rows }: Table): string {
  return [...csvChunks({ columns: columns.map(({ heading }) => ({ heading, type: 'text' })), rows: () => rows })].join(
    '',
  );
}

/** The same text as `csvOf` gives, some lines at a time. */
export function* csvChunks(table: Pick<LongTable, 'columns' | 'rows' | 'texts'>): Iterable<string> {
  const header = linesOf([table.columns.map(({ heading }) => heading)]);
  const hasText = table.columns.some(({ type }) => type === 'text');
  yield NOT_ASCII.test(header) || (hasText && goesBeyondAscii(table.texts ? [table.texts] : table.rows()))
    ? BYTE_ORDER_MARK + header
    : header;
  for (const group of rowGroups(table, CELLS_AT_ONCE)) yield linesOf(group);
}

function goesBeyondAscii(rows: Iterable<readonly Cell[]>): boolean {
  for (const row of rows) if (row.some((cell) => typeof cell === 'string' && NOT_ASCII.test(cell))) return true;
  return false;
}

const isPlain = (cell: Cell): boolean =>
  typeof cell === 'string' ? PLAIN.test(cell) : cell === undefined || Number.isFinite(cell);

/** JSON has the same digits, and writes many at once in half the time. Plain text has no quote, comma or bracket. */
function plainLinesOf(rows: Table['rows']): string {
  const json = JSON.stringify(rows).replaceAll('[null', '[').replaceAll(',null', ',');
  return `${json.slice(2, -2).replaceAll('"', '').replaceAll('],[', '\n')}\n`;
}

function linesOf(rows: Table['rows']): string {
  if (rows.every((row) => row.every(isPlain))) return plainLinesOf(rows);
  return rows.map((row) => `${row.map(fieldOf).join(',')}\n`).join('');
}

function fieldOf(cell: Cell): string {
  // The same digits as String gives, without V8's cache of them, which a long table only fills with garbage.
  if (typeof cell !== 'string') return Number.isFinite(cell) ? JSON.stringify(cell) : String(cell ?? '');
  const inert = cell.replace(FORMULA_START, "$1'");
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
