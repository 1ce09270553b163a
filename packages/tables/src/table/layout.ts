import { type Cell, type GridRow, isEmpty, textOf } from '../formats/grid.ts';
import type { Header } from './header.ts';
import type { Sheet } from './sheets.ts';

const hasDigit = (cell: Cell): boolean => /\p{N}/u.test(textOf(cell));

/** Makes a check of each row in turn, which says why its cells do not line up with the header, if they do not. */
export function layoutCheck(sheet: Sheet, { row: header, found }: Header): (row: GridRow) => string | undefined {
  const numbers = found.filter(({ kind }) => kind === 'number');
  const needed = Math.max(...found.map(({ index }) => index + 1));
  const named = Math.max(needed, header.cells.findLastIndex((cell) => !isEmpty(cell)) + 1);
  let isFirst = true;
  /** Empty cells past the header are harmless on every row; on some alone, they show that a cell was cut in two. */
  let model: GridRow | undefined;

  return (row) => {
    const { cells } = row;
    const figures = isFirst ? numbers.map(({ index }) => cells[index]).filter((cell) => !isEmpty(cell)) : [];
    isFirst = false;
    if (sheet.format !== 'inline' && figures.length > 1 && !figures.some(hasDigit)) {
      return 'looks like a row of units; remove it, and write a unit in the header, as in "rate (%)"';
    }
    if (sheet.format !== 'csv') return undefined;
    const overflows = cells.length > named && cells.slice(named).some((cell) => !isEmpty(cell));
    if (overflows || cells.length < needed) return misfit(cells.length, 'the header', named, sheet);
    model ??= row;
    const { length } = model.cells;
    const uneven = cells.length !== length && Math.max(cells.length, length) > header.cells.length;
    return uneven ? misfit(cells.length, `row ${model.number}`, length, sheet) : undefined;
  };
}

function misfit(width: number, other: string, otherWidth: number, { delimiter }: Sheet): string {
  const cause = delimiter === ',' && width > otherWidth ? '; a number with a comma needs quotes' : '';
  return `has ${width} ${width === 1 ? 'cell' : 'cells'}, where ${other} has ${otherWidth}${cause}`;
}

/** A row above the header is a title, unless it has a number in each of the table's columns of numbers. */
export function looksLikeData({ cells }: GridRow, { found }: Header): boolean {
  const needed = found.filter(({ kind, presence }) => kind === 'number' && presence !== 'optional');
  const isNumber = (cell: Cell): boolean => hasDigit(cell) && !/\p{L}{2}/u.test(textOf(cell));
  const filled = cells.filter((cell) => !isEmpty(cell));
  return filled.length > 1 && needed.length > 0 && needed.every(({ index }) => isNumber(cells[index]));
}
