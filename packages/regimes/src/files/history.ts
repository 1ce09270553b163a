import {
  checkedAt,
  derived,
  type Located,
  problemAt,
  readBytes,
  refuseAny,
  type Setting,
  type Table,
  TableSource,
  tableFields,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import {
  cellCount,
  cellName,
  cellsOf,
  type Grid,
  type GridCell,
  gridFault,
  type Market,
  MOST_VOLATILITY,
  yearsSchema,
} from '../grid.ts';
import { MADE_UP_GRIDS, madeUpHistory } from '../made-up.ts';
import { type History, MISSING, MOST_DATES, MOST_QUOTES } from '../settings.ts';
import { parsedJson } from './json.ts';
import { sheetOfDates, unpivoted } from './layouts.ts';

const MOST_JSON_BYTES = 64 << 20;

const wholeYears = z.array(z.int().min(1).max(50)).max(50).optional();
const madeUpSchema = z.strictObject({
  months: z.int().min(1).max(600).default(96),
  expiries: wholeYears,
  tenors: wholeYears,
});

/** What a run file may write for a history. */
export const historyFields: z.ZodType = z.union([
  tableFields.shape.rows.unwrap(),
  tableFields,
  z.strictObject({ madeUp: madeUpSchema }),
]);

interface Quote extends GridCell {
  readonly date: string;
  readonly volatility?: number;
}

/** `grid` is that of a saved model. Without one, the history has its own. */
export function readHistory(setting: Setting, market: Market, seed: number, grid?: Grid): Located<History> {
  const madeUp = setting.at('madeUp');
  const replaced = !madeUp.overridden && (setting.at('file').overridden || setting.at('rows').overridden);
  if (madeUp.given && !replaced) {
    const { months, ...own } = checkedAt(madeUpSchema, setting.parts(['madeUp']).madeUp);
    const { expiries, tenors } = { ...(grid ?? MADE_UP_GRIDS[market]), ...own };
    if (![...expiries, ...tenors].every(Number.isInteger))
      throw madeUp.refusal("needs whole years, and the model's grid has others");
    const chosen = checkedGrid({ expiries: distinct(expiries), tenors: distinct(tenors) }, market, madeUp);
    return derived(setting, madeUpHistory(market, chosen, months, seed), () => []);
  }
  const table = readQuotes(new TableSource(setting.without('madeUp'), tableFields), market);
  return derived(
    setting,
    historyOf(table, grid ?? checkedGrid(gridOfQuotes(table.value), market, setting), setting),
    () => [],
  );
}

function readQuotes(source: TableSource, market: Market): Table<Quote> {
  const { setting, options, content } = source;
  const sheets = options.file?.toLowerCase().endsWith('.json')
    ? [sheetOfDates(content.file, parsedJson(content.file, readBytes(setting.filePath, MOST_JSON_BYTES)))]
    : source.sheets;
  const ignored = options.ignore?.map(String) ?? [];
  const lists = sheets.map((sheet) => unpivoted(sheet, market === 'equity' ? 'expiry' : 'tenor', ignored));
  const table = source.read(quotesShape(market), lists);
  if (table.value.length === 0) throw setting.refusal('has no rows');
  if (!table.has('volatility'))
    throw setting.refusal('has no column volatility, nor columns headed by terms such as 5Y');
  return table;
}

function quotesShape(market: Market) {
  const mostVolatility = MOST_VOLATILITY[market];
  const volatility = z.number().positive().max(mostVolatility).optional();
  const row = z.object({
    date: z.iso.date(),
    expiry: yearsSchema,
    ...(market === 'swaption' && { tenor: yearsSchema }),
    volatility,
  });
  return tableShape(row as z.ZodObject<z.ZodRawShape> & z.ZodType<Quote>, {
    date: { aliases: ['day', 'as of'], label: true },
    expiry: { tenor: true, aliases: ['option tenor', 'option expiry', 'option term', 'maturity'] },
    tenor: { tenor: true, aliases: ['swap tenor', 'swap term'] },
    volatility: { rate: true, dashIsEmpty: true, aliases: ['vol', 'implied volatility', 'normal volatility'] },
  });
}

/** A month may be written 1M in one place and 0.083 in another. */
const keyOf = (years = 0): number => Math.round(1000 * years);
const cellKey = ({ expiry, tenor }: GridCell): string => `${keyOf(expiry)} ${keyOf(tenor)}`;

function distinct(years: readonly number[]): number[] {
  return [...new Map(years.map((year) => [keyOf(year), year])).values()].sort((a, b) => a - b);
}

function gridOfQuotes(quotes: readonly Quote[]): Grid {
  return {
    expiries: distinct(quotes.map(({ expiry }) => expiry)),
    tenors: distinct(quotes.flatMap(({ tenor }) => tenor ?? [])),
  };
}

function checkedGrid(grid: Grid, market: Market, setting: Setting): Grid {
  const fault = gridFault(grid, market);
  if (fault) throw setting.refusal(fault);
  return grid;
}

/** A date without any quote is a holiday, and goes without a word. */
function historyOf(table: Table<Quote>, grid: Grid, setting: Setting): History {
  const cells = new Map(cellsOf(grid).map((cell, index) => [cellKey(cell), index]));
  const mostDates = Math.min(MOST_DATES, Math.floor(MOST_QUOTES / cellCount(grid)));
  const byDate = new Map<string, number[]>();
  for (const [row, quote] of table.value.entries()) {
    const { date, volatility } = quote;
    if (volatility === undefined) continue;
    const refuse = (message: string): void => refuseAny([problemAt(table, [row, 'volatility'], message)]);
    const cell = cells.get(cellKey(quote)) ?? -1;
    if (cell < 0) refuse(`${cellName(quote)} is not among the model's quotes`);
    const surface = byDate.get(date) ?? new Array<number>(cells.size).fill(MISSING);
    if (surface[cell] !== MISSING) refuse(`gives ${cellName(quote)} of ${date} again`);
    surface[cell] = volatility;
    if (byDate.set(date, surface).size > mostDates)
      throw setting.refusal(`has over ${mostDates} dates, the limit for surfaces of this size`);
  }
  if (byDate.size === 0) throw setting.refusal('has no quotes');
  const surfaces = [...byDate.keys()].sort().map((date) => ({ date, volatilities: byDate.get(date) as number[] }));
  return { grid, surfaces, madeUp: false };
}
