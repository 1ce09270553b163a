import {
  grouped,
  isGroup,
  type Located,
  readTable,
  type Setting,
  TableSource,
  tableFields,
  tableSchema,
  tableShape,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { creditFields, spreadQuoteSchema } from '../credit-spreads/settings.ts';
import { assetFields, driverPairSchema } from '../economy/asset-settings.ts';
import { currencyFields, indexFields, namedIndexFields } from '../equity/settings.ts';
import { realRateFields } from '../real-rates/settings.ts';
import { historySettingSchema, readCorrelationHistory } from './correlation-history.ts';
import { curveSettingSchema } from './curve-fields.ts';
import { optionsSettingSchema, readOptionQuotes } from './option-quotes.ts';
import { readCurve } from './read-curve.ts';
import { withGapsEmpty } from './swaption-layouts.ts';

/** A spread of a quarter is rare, and one in percent is often above it. */
const DOUBTFUL_SPREAD = 0.25;

const spreadsShape = tableShape(spreadQuoteSchema, {
  rating: { aliases: ['notation'] },
  maturity: { tenor: true, aliases: ['term', 'tenor', 'maturité'] },
  spread: { rate: true, dashIsEmpty: true, doubtfulAbove: DOUBTFUL_SPREAD, aliases: ['credit spread'] },
});
const pairsShape = tableShape(driverPairSchema, {
  value: { rate: true, aliases: ['correlation'] },
  shock: { rate: true },
});

const options = optionsSettingSchema.optional();

const fields = {
  ...assetFields.shape,
  equity: indexFields.extend({ options }).optional(),
  property: indexFields.extend({ options }).optional(),
  indices: z.array(namedIndexFields.extend({ options })).optional(),
  currencies: z.array(currencyFields.extend({ options, curve: curveSettingSchema })).optional(),
  realRates: realRateFields.extend({ curve: curveSettingSchema.optional() }).optional(),
  credit: creditFields.extend({ spreads: tableSchema(spreadsShape).optional() }).optional(),
  correlation: tableSchema(pairsShape).optional(),
  correlationHistory: historySettingSchema.optional(),
};

/** What a run file may write beside `rates` and `swaptions`. */
export const assetSettingFields: z.ZodRawShape = fields;

type Reader = (setting: Setting) => Located;

/** The group as it is written, but for the parts that have readers. Anything else is left for the schema to refuse. */
function readParts(group: Setting, readers: Readonly<Record<string, Reader>>): Located {
  if (!isGroup(group.value)) return group;
  const given = Object.entries(readers).filter(([key]) => group.at(key).given);
  const read = together<Record<string, Located>>(
    Object.fromEntries(given.map(([key, reader]) => [key, () => reader(group.at(key))])),
  );
  return grouped(group, { ...group.parts(), ...read });
}

function readIndex(setting: Setting): Located {
  if (!isGroup(setting.value)) return setting;
  const { quotes, curve } = together({
    quotes: () => (setting.at('options').given ? readOptionQuotes(setting.at('options')) : undefined),
    curve: () => (setting.at('curve').given ? readCurve(setting.at('curve')) : undefined),
  });
  const { spot, options } = quotes ?? {};
  return grouped(setting, {
    ...(spot && { spot }),
    ...setting.parts(),
    ...(options && { options }),
    ...(curve && { curve }),
  });
}

function readSpreads(setting: Setting): Located {
  const source = new TableSource(setting, tableFields);
  return source.read(spreadsShape, source.sheets.map(withGapsEmpty));
}

function readIndices(list: Setting): Located {
  if (!Array.isArray(list.value)) return list;
  const each = list.value.map((_, i) => readIndex(list.at(i)));
  return { ...grouped(list, { ...(each as object) }), value: each.map(({ value }) => value) };
}

/** Those that the settings as written could have. The request's rules check them. */
function driversIn(owner: Setting): string[] {
  const listed = ['indices', 'currencies'].flatMap((key) => {
    const list = owner.at(key);
    return Array.isArray(list.value) ? list.value.map((_, i) => String(list.at(i).at('name').value)) : [];
  });
  const indices = ['equity', 'property', ...listed].flatMap((name) => [name, `${name}-dividend`]);
  return ['rate1', 'rate2', 'real1', 'real2', 'credit', ...indices];
}

/** `owner` is the group that holds those settings, among others. */
export function readAssets(owner: Setting): Located {
  const others = Object.keys(owner.parts()).filter((key) => !Object.hasOwn(fields, key));
  return readParts(owner.without(...others), {
    equity: readIndex,
    property: readIndex,
    indices: readIndices,
    currencies: readIndices,
    realRates: (setting) => readParts(setting, { curve: readCurve }),
    credit: (setting) => readParts(setting, { spreads: readSpreads }),
    correlation: (setting) => readTable(setting, pairsShape),
    correlationHistory: (setting) => readCorrelationHistory(setting, driversIn(owner)),
  });
}
