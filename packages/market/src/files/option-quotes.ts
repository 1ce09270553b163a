import { InvalidInput } from '@tailgrid/contracts';
import {
  derived,
  grouped,
  type Located,
  listed,
  type Setting,
  type Sheet,
  TableSource,
  tableFields,
  tableSchema,
  tableShape,
  textOf,
} from '@tailgrid/tables';
import { z } from 'zod';
import { optionQuoteSchema, optionWindowFields } from '../equity/settings.ts';
import { type Entry, isMarketData, listOf, withGapsEmpty } from './swaption-layouts.ts';

/** Most tables have no weights, and need no warning of that. */
const rowSchema = optionQuoteSchema.extend({ weight: optionQuoteSchema.shape.weight.unwrap().optional() });

const quotesShape = tableShape(rowSchema, {
  expiry: { tenor: true, aliases: ['maturity', 'maturité', 'échéance', 'term'] },
  strike: { aliases: ['strike price', "prix d'exercice"] },
  delta: { rate: true },
  type: { aliases: ['call put', 'option type'], spellings: { call: ['c'], put: ['p'] } },
  volatility: { rate: true, dashIsEmpty: true, aliases: ['vol', 'implied vol', 'implied volatility', 'volatilité'] },
});

const marketDataFields = {
  underlying: z.string().optional().describe('In a file of market data that has several.'),
  quotedBy: z.enum(['strike', 'delta']).optional().describe('In a file of market data; strike if it has any.'),
};
const ownFields = { ...optionWindowFields.shape, ...marketDataFields };

export const optionsSettingSchema: z.ZodType = tableSchema(quotesShape, ownFields);

const OPTION_KEY = /^EQUITY_OPTION\/RATE_LNVOL\/([^/]+)\/\w+\/([^/]+)\/(.+)$/;
const SPOT_KEY = /^EQUITY\/PRICE\/([^/]+)\/\w+$/;
const STRIKE = /^(?:([\d.]+)|ATMF)(?:\/([CP]))?$/;
const DELTA = /^DEL\/Spot\/(Call|Put)\/([\d.]+)$/;
const DATE = /^(\d{4})-?(\d\d)-?(\d\d)$/;
const HEADERS = ['expiry', 'strike', 'delta', 'type', 'volatility'];
const MILLISECONDS_A_YEAR = 365 * 24 * 3600 * 1000;

/** A date becomes years from `today`, of 365 days. A tenor, or whatever is neither, is left to the table's reader. */
function expiryOf(text: string, today: string): string | number {
  const timeOf = (date: string): number => (DATE.test(date) ? Date.parse(date.replace(DATE, '$1-$2-$3')) : Number.NaN);
  if (!DATE.test(text)) return text;
  return (timeOf(text) - timeOf(today)) / MILLISECONDS_A_YEAR;
}

function optionsIn(sheet: Sheet): (Entry & { underlying: string; quotedBy?: string })[] {
  return [...sheet.rows()].flatMap(({ number, cells: [today, key, volatility = ''] }) => {
    const [header, underlying, expiry, terms] = OPTION_KEY.exec(textOf(key)) ?? [];
    if (!header) return [];
    const [[byStrike, strike, type], [byDelta, side, delta]] = [STRIKE.exec(terms) ?? [], DELTA.exec(terms) ?? []];
    const signed = byDelta && Number(delta) * (side === 'Put' ? -1 : 1);
    const cells = [expiryOf(expiry, textOf(today)), strike && Number(strike), signed, type, volatility];
    return [{ underlying, quotedBy: byStrike ? 'strike' : byDelta && 'delta', row: number, header, cells }];
  });
}

/** The volatilities and the spot of one underlying, in a file of market data for Open Source Risk Engine. */
function marketDataOf(
  sheet: Sheet,
  { setting, options }: TableSource<z.output<typeof allFields>>,
): { list: Sheet; spot?: Located } {
  const found = optionsIn(sheet);
  const names = [...new Set(found.map(({ underlying }) => underlying))];
  if (names.length === 0)
    throw new InvalidInput({ ...sheet.placeOf(), message: 'has no key that starts with EQUITY_OPTION/RATE_LNVOL' });
  const wanted = options.underlying ?? (names.length === 1 ? names[0] : '');
  if (!names.includes(wanted)) throw setting.at('underlying').refusal(`must name one of the file's: ${listed(names)}`);
  const own = found.filter(({ underlying }) => underlying === wanted);
  const form = options.quotedBy ?? (own.some(({ quotedBy }) => quotedBy === 'strike') ? 'strike' : 'delta');
  const entries = own.filter(({ quotedBy }) => quotedBy === form);
  if (entries.length === 0) throw setting.at('quotedBy').refusal(`the file has no quote by ${form}`);
  if (entries.length < own.length)
    setting.warn(`${own.length - entries.length} quotes that are not by ${form} are not read`);
  const spotRow = [...sheet.rows()].find(({ cells }) => SPOT_KEY.exec(textOf(cells[1]))?.[1] === wanted);
  const spot = spotRow && {
    value: Number(textOf(spotRow.cells[2])),
    placeOf: () => sheet.placeOf(spotRow.number, 'spot'),
  };
  return { list: listOf(sheet, entries, HEADERS), spot };
}

const allFields = tableFields.extend(ownFields);

/** From a list of quotes, or from a file of market data, which may give the spot too. */
export function readOptionQuotes(setting: Setting): { options: Located; spot?: Located } {
  const source = new TableSource(setting, allFields);
  const sheets = source.sheets.map(withGapsEmpty);
  const marketData = sheets.length === 1 && isMarketData(sheets[0]) ? marketDataOf(sheets[0], source) : undefined;
  const misplaced = marketData ? undefined : Object.keys(marketDataFields).find((key) => setting.at(key).given);
  if (misplaced) throw setting.at(misplaced).refusal('applies only to a file of market data');
  const table = source.read(quotesShape, marketData ? [marketData.list] : sheets);
  if (table.value.length > 0 && !table.has('volatility')) throw setting.refusal('has no column volatility');
  const window = Object.keys(optionWindowFields.shape).map((key) => [key, setting.at(key)]);
  return {
    options: grouped(setting, { ...Object.fromEntries(window), quotes: derived(table, table.value) }),
    spot: marketData?.spot,
  };
}
