import type { Curve } from '@tailgrid/contracts';
import { curveSchema } from '@tailgrid/market';
import { dateOf } from '@tailgrid/market/dates';
import { curveSettingSchema, readCurve } from '@tailgrid/market/files';
import { expm1, log } from '@tailgrid/numerics';
import {
  checkedAt,
  derived,
  holidaysShape,
  type Located,
  readHolidays,
  readTable,
  type Setting,
  tableSchema,
} from '@tailgrid/tables';
import { z } from 'zod';
import { calendarSchema, currencySchema, forwardCurveSchema, hullWhiteSchema, marketSchema } from '../settings.ts';
import { DAYS_A_YEAR } from '../time.ts';
import { type Readers, readGroup, readList, tableReaders, tableSchemas } from './parts.ts';
import { discountFactorsShape, MARKET_TABLES, sigmasShape, swaptionsShape } from './shapes.ts';

const flatCurve = z.strictObject({ flatZeroRate: z.number().min(-0.25).max(0.5).describe('Continuously compounded.') });
const datedCurve = z.strictObject({ discountFactors: tableSchema(discountFactorsShape) });
const curve = z.union([flatCurve, datedCurve, curveSettingSchema]);
const hullWhite = hullWhiteSchema.extend(tableSchemas({ sigmas: sigmasShape, swaptions: swaptionsShape })).optional();

export const marketFields = marketSchema.extend({
  ...tableSchemas(MARKET_TABLES),
  curve,
  hullWhite,
  currencies: z.array(currencySchema.extend({ curve, hullWhite })).optional(),
  forwardCurves: z.array(forwardCurveSchema.extend({ curve })).optional(),
  calendars: z.array(calendarSchema.extend({ holidays: tableSchema(holidaysShape) })).optional(),
});

export function readMarket(market: Setting): Located {
  const rates: Readers = {
    curve: (setting) => readAnyCurve(setting, market.at('asOf')),
    hullWhite: (setting) =>
      readGroup(setting, hullWhiteSchema, { ...tableReaders({ sigmas: sigmasShape }), swaptions: readSwaptions }),
  };
  const holidays = (setting: Setting): Located => derived(setting, readHolidays(setting), () => []);
  return readGroup(market, marketSchema, {
    ...tableReaders(MARKET_TABLES),
    ...rates,
    currencies: (list) => readList(list, (item) => readGroup(item, currencySchema, rates)),
    forwardCurves: (list) => readList(list, (item) => readGroup(item, forwardCurveSchema, rates)),
    calendars: (list) => readList(list, (item) => readGroup(item, calendarSchema, { holidays })),
  });
}

function readAnyCurve(setting: Setting, asOf: Setting): Located<Curve> {
  if (setting.at('discountFactors').given)
    return readDatedCurve(setting.parts(['discountFactors']).discountFactors, asOf);
  if (!setting.at('flatZeroRate').given) return readCurve(setting);
  const { flatZeroRate } = checkedAt(flatCurve, setting);
  return derived(setting, { maturities: [1], rates: [expm1(flatZeroRate)] }, () => []);
}

/** A row for today says nothing, as long as it says 1. */
function readDatedCurve(setting: Setting, asOf: Setting): Located<Curve> {
  if (!asOf.given) throw setting.refusal('go by date, so market.asOf is required');
  const today = dateOf(checkedAt(z.iso.date(), asOf));
  const table = readTable(setting, discountFactorsShape);
  const rows = table.value
    .map(({ date, discountFactor }, row) => ({ row, discountFactor, years: (dateOf(date) - today) / DAYS_A_YEAR }))
    .filter(({ years, discountFactor }) => years !== 0 || discountFactor !== 1)
    .sort((a, b) => a.years - b.years);
  const maturities = rows.map(({ years }) => years);
  const rates = rows.map(({ years, discountFactor }) => (years > 0 ? expm1(-log(discountFactor) / years) : 0));
  const located = derived(table, { maturities, rates }, ([list, i]) =>
    i === undefined ? [] : [rows[i as number].row, list === 'rates' ? 'discountFactor' : 'date'],
  );
  checkedAt(curveSchema, located);
  return located;
}

function readSwaptions(setting: Setting): Located {
  const table = readTable(setting, swaptionsShape);
  const swaptions = table.value.map(({ price, ...swap }) => ({
    price,
    swap: { ...swap, id: 'swaption', type: 'swap' },
  }));
  return derived(table, swaptions, (path) => path.filter((key) => key !== 'swap'));
}
