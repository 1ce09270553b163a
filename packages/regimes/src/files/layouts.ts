// A history may be laid out in several ways. Each is turned into a sheet with a row for each quote.
import { InvalidInput } from '@tailgrid/contracts';
import { tenorOfHeader } from '@tailgrid/market/files';
import {
  badFile,
  type GridRow,
  isEmpty,
  isGroup,
  printable,
  rowsBelow,
  type Sheet,
  textsOf,
  topRows,
} from '@tailgrid/tables';

type Cell = GridRow['cells'][number];

/** An object with a key for each date, which holds a row or a list of rows. */
export function sheetOfDates(file: string, json: unknown): Sheet {
  if (!isGroup(json)) throw badFile(file, 'must hold an object with a key for each date');
  const records = Object.entries(json).flatMap(([date, rows]) =>
    [rows].flat().map((row, index) => {
      const place = `${printable(date)}, row ${index + 1}`;
      if (!isGroup(row)) throw badFile(file, `${place} must be an object, such as {"expiry": "1Y", "10Y": 0.006}`);
      return { date, place, cells: new Map(Object.entries(row)) };
    }),
  );
  const keys = [...new Set(records.flatMap(({ cells }) => [...cells.keys()]))];
  const cellOf = (value: unknown): Cell =>
    typeof value === 'number'
      ? value
      : typeof value === 'string'
        ? value.trim()
        : value == null
          ? ''
          : '(not a number)';
  return {
    format: 'inline',
    *rows() {
      yield { number: -1, cells: ['date', ...keys] };
      for (const [number, { date, cells }] of records.entries())
        yield { number, cells: [date, ...keys.map((key) => cellOf(cells.get(key)))] };
    },
    placeOf: (number = -1, header) => ({
      file,
      field: [records[number]?.place, header && printable(header)].filter(Boolean).join(', ') || undefined,
    }),
  };
}

/** If several columns are headed by a term, such as 5Y: a row for each of their cells, with that term as `field`. */
export function unpivoted(sheet: Sheet, field: 'expiry' | 'tenor', ignored: readonly string[]): Sheet {
  const termsOf = (row: GridRow) =>
    textsOf(row).map((text) => (ignored.includes(text) ? undefined : tenorOfHeader(text)?.tenor));
  // Titles above a header are narrow.
  const header = topRows(sheet).find((row) => textsOf(row).filter(Boolean).length >= 3);
  if (!header || termsOf(header).filter(Boolean).length < 2 || textsOf(header).some(isQuoteHeader)) return sheet;
  const [headers, terms] = [textsOf(header), termsOf(header)];
  const columns = [...headers.keys()];
  const labels = columns.filter((column) => !terms[column] && (column === 0 || headers[column] !== ''));
  const quotes = columns.filter((column) => terms[column]);
  const rows = [...rowsBelow(sheet, header)];
  for (const row of rows) checkWidth(sheet, row, headers, quotes);

  return {
    ...sheet,
    *rows() {
      yield { number: 0, cells: [...labels.map((column) => headers[column]), field, 'volatility'] };
      let number = 0;
      for (const { cells } of rows)
        for (const column of quotes)
          yield {
            number: ++number,
            cells: [...labels.map((label) => cells[label]), terms[column], cells[column] ?? ''],
          };
    },
    placeOf(number = 0, name) {
      if (number === 0) return sheet.placeOf(header.number);
      const own = name === field || name === 'volatility';
      return sheet.placeOf(
        rows[Math.floor((number - 1) / quotes.length)].number,
        own ? headers[quotes[(number - 1) % quotes.length]] : name,
      );
    },
  };
}

const isQuoteHeader = (text: string): boolean => /^vol(atility)?$/i.test(text);

/** A cell too many or too few would move every quote after it to another term. */
function checkWidth(
  sheet: Sheet,
  { number, cells }: GridRow,
  headers: readonly string[],
  quotes: readonly number[],
): void {
  const unheaded = cells.some((cell, column) => column > 0 && !headers[column] && !isEmpty(cell));
  const short = sheet.format === 'csv' && cells.length <= quotes[quotes.length - 1];
  if (unheaded || short)
    throw new InvalidInput({
      ...sheet.placeOf(number),
      message: unheaded
        ? 'has a value under no header'
        : `has ${cells.length} cells, and the header has ${headers.length}`,
    });
}
