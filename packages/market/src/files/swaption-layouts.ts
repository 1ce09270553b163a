import { InvalidInput } from '@tailgrid/contracts';
import {
  type GridRow,
  isEmpty,
  listed,
  plainName,
  quoted,
  rowsBelow,
  type Setting,
  type Sheet,
  textOf,
  textsOf,
  topRows,
} from '@tailgrid/tables';

type Cell = GridRow['cells'][number];

/** One quote, with the row and the header under which a user would look for it. */
export interface Entry {
  readonly row: number;
  readonly header: string;
  readonly cells: readonly Cell[];
}

const TENOR = /^\d+(?:[.,]\d+)? ?(?:[wmya]|months?|years?|ans?)?$/i;
/** In the corner of a surface, what follows the name of its rows: a unit, or the name of its columns. */
const AFTER_ROW_NAME = /[\\/([].*/;
const SHORT_UNIT = /\b(?:months?|mois|weeks?|days?|jours?)\b/i;
const NO_QUOTE = /^(?:#?n\/?a|nan|null)$/i;
const KEY = /^SWAPTION\/RATE_NVOL\/(\w+)\/(\w+)\/(\w+)\/(?:ATM|Smile\/([^/]+))$/;
const ANY_KEY = /^[A-Z_]+\/[A-Z_]+\/\S+$/;

const SWAPTION_HEADERS = ['expiry', 'tenor', 'strikeOffset', 'volatility'];

/** Whether it is a file for Open Source Risk Engine: `date, key, value`. */
export function isMarketData(sheet: Sheet): boolean {
  return topRows(sheet).some(({ cells }) => ANY_KEY.test(textOf(cells[1])));
}

/** The sheet with an empty cell wherever it says that there is no quote. */
export function withGapsEmpty(sheet: Sheet): Sheet {
  return {
    ...sheet,
    *rows() {
      for (const { number, cells } of sheet.rows())
        yield { number, cells: cells.map((cell) => (NO_QUOTE.test(textOf(cell)) ? '' : cell)) };
    },
  };
}

/** A sheet with a row for each quote, whose faults are still told by their place in `origin`. */
export function listOf(origin: Sheet, entries: readonly Entry[], headers = SWAPTION_HEADERS): Sheet {
  const header = { number: 0, cells: headers };
  return {
    ...origin,
    rows: () => [header, ...entries.map(({ cells }, i) => ({ number: i + 1, cells }))],
    placeOf(number = 0, field) {
      const entry = entries[number - 1];
      return entry ? origin.placeOf(entry.row, field === 'expiry' ? field : entry.header) : origin.placeOf();
    },
  };
}

/** The quotes of a surface at the money, with a row for each expiry and a column for each tenor; if the sheet is one. */
export function listOfSurface(
  sheet: Sheet,
  ignored: readonly string[],
  tenorNames: readonly string[],
): Sheet | undefined {
  const labelsOf = (row: GridRow): number[] =>
    textsOf(row).flatMap((text, i) => (TENOR.test(text) || ignored.includes(text) || (i > 0 && text === '') ? [] : i));
  // Titles above a header are narrow, and the header of a list has no tenor in it.
  const hasTenors = (row: GridRow): boolean => textsOf(row).some((text) => TENOR.test(text));
  const header = topRows(sheet).find((row) => hasTenors(row) || textsOf(row).filter(Boolean).length >= 3);
  if (!header || !hasTenors(header) || labelsOf(header).length === 0) return undefined;
  const [headers, [label, stray]] = [textsOf(header), labelsOf(header)];
  const refusal = (message: string): InvalidInput => new InvalidInput({ ...sheet.placeOf(header.number), message });
  if (stray !== undefined)
    throw refusal(`${quoted(headers[stray])} is not a tenor, such as 5 or 10Y; mend it, or ignore it`);
  if (tenorNames.map(plainName).includes(plainName(headers[label].replace(AFTER_ROW_NAME, ''))))
    throw refusal('has a row for each tenor; a surface needs a row for each expiry, and a column for each tenor');
  const entries = [...rowsBelow(sheet, header)].flatMap(({ number, cells }) => {
    if (SHORT_UNIT.test(headers[label]) && /\d$/.test(textOf(cells[label])))
      throw new InvalidInput({
        ...sheet.placeOf(number, 'expiry'),
        message: `would be read as years, under ${quoted(headers[label])}; write its unit, as in 12M`,
      });
    const unheaded = cells.findIndex((cell, i) => i !== label && !headers[i] && !isEmpty(cell));
    if (unheaded >= 0)
      throw new InvalidInput({
        ...sheet.placeOf(number),
        message: `has a value under no tenor, in column ${unheaded + 1}`,
      });
    return headers.flatMap((tenor, i): Entry[] =>
      TENOR.test(tenor) && !ignored.includes(tenor)
        ? [{ row: number, header: tenor, cells: [cells[label], tenor, 0, cells[i] ?? ''] }]
        : [],
    );
  });
  return listOf(sheet, entries);
}

/** The normal volatilities in a file of market data for Open Source Risk Engine, `date, key, value`; if the sheet is one. */
export function listOfMarketData(sheet: Sheet, currency: Setting): Sheet | undefined {
  if (!isMarketData(sheet)) return undefined;
  const found = [...sheet.rows()].flatMap(({ number, cells: [date, key, volatility = ''] }) => {
    const [header, quotedIn, expiry, tenor, strikeOffset = 0] = KEY.exec(textOf(key)) ?? [];
    const cells = [expiry, tenor, strikeOffset, volatility];
    return header ? [{ date: textOf(date), quotedIn, row: number, header, cells }] : [];
  });
  const currencies = [...new Set(found.map(({ quotedIn }) => quotedIn))];
  if (currencies.length === 0)
    throw new InvalidInput({ ...sheet.placeOf(), message: 'has no key such as SWAPTION/RATE_NVOL/EUR/5Y/10Y/ATM' });
  const wanted = currency.value ?? (currencies.length === 1 ? currencies[0] : undefined);
  if (!currencies.some((name) => name === wanted))
    throw currency.refusal(`must name one of the file's: ${listed(currencies)}`);
  const entries = found.filter(({ quotedIn }) => quotedIn === wanted);
  const stray = entries.find(({ date }) => date !== entries[0].date);
  if (stray)
    throw new InvalidInput({
      ...sheet.placeOf(stray.row, stray.header),
      message: `is of ${quoted(stray.date)}, and the first quote of ${quoted(entries[0].date)}; keep one date`,
    });
  return listOf(sheet, entries);
}
