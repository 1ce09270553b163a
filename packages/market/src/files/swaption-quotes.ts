import {
  derived,
  grouped,
  type Located,
  type Setting,
  type Table,
  TableSource,
  tableFields,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { swaptionQuoteSchema, swaptionQuotesSchema } from '../rates/quotes.ts';
import { listOfMarketData, listOfSurface, withGapsEmpty } from './swaption-layouts.ts';

const TENOR_NAMES = ['tenor', 'swap tenor', 'swap term', 'term', 'ténor'];

const { expiry, tenor, strikeOffset, volatility, weight } = swaptionQuoteSchema.shape;

/** Most tables have neither strikes nor weights, and need no warning of that. */
const rowSchema = z.strictObject({
  expiry,
  tenor,
  strikeOffset: strikeOffset.unwrap().optional(),
  volatility,
  weight: weight.unwrap().optional(),
});

const quotesShape = tableShape(rowSchema, {
  expiry: { tenor: true, aliases: ['option expiry', 'option term', 'maturity', 'maturité', 'échéance'] },
  tenor: { tenor: true, aliases: TENOR_NAMES },
  strikeOffset: { rate: true, aliases: ['offset', 'strike spread'] },
  volatility: {
    rate: true,
    dashIsEmpty: true,
    aliases: ['vol', 'normal vol', 'normal volatility', 'implied volatility', 'volatilité'],
  },
});

const only = (what: string) =>
  z.array(z.number()).min(1).optional().describe(`Use only the quotes with these ${what}.`);

const ownFields = {
  ...swaptionQuotesSchema.omit({ quotes: true }).shape,
  expiries: only('expiries'),
  tenors: only('tenors'),
  strikeOffsets: only('strike offsets'),
  currency: z.string().optional().describe('In a file of market data that has several.'),
};

const FILTERS = { expiries: 'expiry', tenors: 'tenor', strikeOffsets: 'strikeOffset' } as const;

type Filters = Partial<Record<keyof typeof FILTERS, number[]>>;
type Row = z.output<typeof rowSchema>;

export const swaptionsSettingSchema: z.ZodType = tableSchema(quotesShape, ownFields);

/** From a list of quotes, a surface, or a file of market data. */
export function readSwaptionQuotes(setting: Setting): Located {
  const source = new TableSource(setting, tableFields.extend(ownFields));
  const { options } = source;
  const sheets = source.sheets.map(withGapsEmpty);
  const marketData = sheets.length === 1 ? listOfMarketData(sheets[0], setting.at('currency')) : undefined;
  if (options.currency && !marketData) throw setting.at('currency').refusal('applies only to a file of market data');
  if (options.lognormalShift !== undefined && marketData)
    throw setting
      .at('lognormalShift')
      .refusal('does not apply to a file of market data, whose normal volatilities are read');
  const ignored = options.ignore?.map(String) ?? [];
  const lists = marketData ? [marketData] : sheets.map((sheet) => listOfSurface(sheet, ignored, TENOR_NAMES) ?? sheet);
  const table = source.read(quotesShape, lists);
  if (table.value.length > 0 && !table.has('volatility')) throw setting.refusal('has no column volatility');

  const smiles = marketData && !options.strikeOffsets ? table.value.filter((row) => row.strikeOffset !== 0).length : 0;
  if (smiles > 0)
    setting.warn(`${smiles} quotes away from the money are not read; choose with ${setting.nameOf('strikeOffsets')}`);
  const quotes = selected(table, smiles > 0 ? { ...options, strikeOffsets: [0] } : options, setting);
  return grouped(setting, { quotes, lognormalShift: setting.at('lognormalShift'), scale: setting.at('scale') });
}

function selected(table: Table<Row>, filters: Filters, setting: Setting): Located<Row[]> {
  let kept = [...table.value.keys()];
  for (const key of Object.keys(FILTERS) as (keyof Filters)[]) {
    const [wanted, valueIn] = [filters[key], (row: number): number => table.value[row][FILTERS[key]] ?? 0];
    if (!wanted) continue;
    const absent = wanted.find((value) => !kept.some((row) => valueIn(row) === value));
    if (absent !== undefined) throw setting.at(key).refusal(`no quote has the ${FILTERS[key]} ${absent}`);
    kept = kept.filter((row) => wanted.includes(valueIn(row)));
  }
  const rows = kept.map((row) => table.value[row]);
  return derived(table, rows, ([row, ...rest]) => (row === undefined ? [] : [kept[row as number], ...rest]));
}
