import { type GridRow, isEmpty, textOf } from '../formats/grid.ts';
import { plainName, quoted } from '../words.ts';
import type { Header } from './header.ts';
import type { Sheet } from './sheets.ts';

const TOTAL = /^(grand|sous|sub)?(total|totals|totaux|somme|sum)(general)?$/;

/** Makes a check of each row in turn, which says why its cells do not line up with the header, if they do not. */
export function layoutCheck(sheet: Sheet, { row: header, found }: Header): (row: GridRow) => string | undefined {
  const numbers = found.filter(({ kind }) => kind === 'number');
  const needed = Math.max(...found.map(({ index }) => index + 1));
  const named = Math.max(needed, header.cells.findLastIndex((cell) => !isEmpty(cell)) + 1);
  let firstWidth: number | undefined;

  return ({ cells }) => {
    const isFirst = firstWidth === undefined;
    firstWidth ??= cells.length;
    if (sheet.format === 'inline') return undefined;
    const texts = isFirst ? numbers.map(({ index }) => textOf(cells[index])) : [];
    if (texts.length > 1 && texts.some(Boolean) && !texts.some((text) => /\p{N}/u.test(text))) {
      return 'holds no number, and looks like a row of units; remove it, and write a unit in the header, as in "rate (%)"';
    }
    if (sheet.format === 'workbook') return undefined;
    const overflows = cells.length > named && cells.slice(named).some((cell) => !isEmpty(cell));
    const uneven = cells.length !== header.cells.length && cells.length !== firstWidth;
    if (!(overflows || uneven || cells.length < needed)) return undefined;
    const cause =
      cells.length > named && sheet.delimiter === ',' ? '; a number with a comma needs quotes around it' : '';
    return `has ${cells.length} cells, where the header has ${named}${cause}`;
  };
}

/** Why the last row is one of totals, if it is. Its label is not proof enough: Total also issues bonds. */
export function totalsFault(
  last: GridRow,
  rows: readonly Record<string, unknown>[],
  { found }: Header,
): string | undefined {
  const label = last.cells.find((cell) => typeof cell === 'string' && TOTAL.test(plainName(cell)));
  if (label === undefined) return undefined;
  const summed = found.find(({ field }) => {
    const total = rows.at(-1)?.[field];
    if (typeof total !== 'number' || total === 0) return false;
    const sum = rows.slice(0, -1).reduce((sum, row) => sum + Number(row[field] ?? 0), 0);
    return Math.abs(sum - total) <= 1e-4 * Math.abs(total);
  });
  return summed && `is a row of totals (${quoted(textOf(label))}, with the sum of ${summed.field}); remove it`;
}
