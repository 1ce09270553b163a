import type { Cell as SheetCell } from 'write-excel-file/node';
import type { Cell, DataTable } from './document.ts';
import { whole } from './formats.ts';
import type { LongTable, TableFormat } from './long-table.ts';

/** The writer holds a whole workbook in memory. */
const MOST_CELLS_IN_SHEET = 250_000;
/** Lower, since a run may have many long tables. */
const MOST_CELLS_OF_LONG_TABLE = 25_000;
/** Excel's limit. */
const MOST_CHARACTERS_IN_CELL = 32_767;
const COLUMN_WIDTH = { least: 14, most: 70 };

/** An xlsx file with a sheet for each table. The sheet of a very long table only points to its own file. */
export async function workbookOf(tables: readonly (DataTable | LongTable)[]): Promise<Uint8Array> {
  const { default: writeExcelFile } = await import('write-excel-file/node');
  const sheets = tables.map(withinLimit).map(({ name, columns, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columns.map(({ heading }, i) => ({ width: widthFor([heading, ...rows.map((row) => row[i])]) })),
    data: [
      columns.map(({ heading }): SheetCell => ({ value: heading, type: String, fontWeight: 'bold' })),
      ...rows.map((row) => row.map(sheetCell)),
    ],
  }));
  return writeExcelFile(sheets).toBuffer();
}

function withinLimit(table: DataTable | LongTable): DataTable {
  const { name, columns } = table;
  if ('rowCount' in table) {
    const fits = table.rowCount * columns.length <= MOST_CELLS_OF_LONG_TABLE;
    return fits ? { name, columns, rows: [...table.rows()] } : pointerTo(name, table.rowCount, table.formats[0]);
  }
  return table.rows.length * columns.length <= MOST_CELLS_IN_SHEET ? table : pointerTo(name, table.rows.length, 'csv');
}

function pointerTo(name: string, rowCount: number, format: TableFormat): DataTable {
  return { name, columns: [{ heading: 'note' }], rows: [[`The ${whole(rowCount)} rows are in ${name}.${format}.`]] };
}

function sheetCell(cell: Cell): SheetCell {
  if (cell === undefined) return null;
  if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
  // The text format keeps "=1+1" from becoming a formula even once the cell is edited.
  return { value: String(cell).slice(0, MOST_CHARACTERS_IN_CELL), type: String, format: '@' };
}

function widthFor(cells: readonly Cell[]): number {
  const longest = cells.reduce<number>((most, cell) => Math.max(most, typeof cell === 'string' ? cell.length : 0), 0);
  return Math.min(COLUMN_WIDTH.most, Math.max(COLUMN_WIDTH.least, longest + 2));
}
