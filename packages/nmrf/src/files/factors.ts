import { dateOf } from '@tailgrid/market/dates';
import {
  checkedAt,
  derived,
  grouped,
  type Located,
  readTable,
  type Setting,
  tableSchema,
  tableShape,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { date, factorColumns, inlineFactor, lossPointFields, name, swaptionFields } from '../settings.ts';
import { type ByFactor, FACTOR_HINTS, rowsByFactor } from './by-factor.ts';
import { DATE_HINTS, readSeries, seriesShape } from './series.ts';

const factorsShape = tableShape(factorColumns, {
  id: { aliases: ['factor', 'risk factor', 'name'] },
  riskClass: {
    aliases: ['class', 'category'],
    spellings: { rates: ['interest rate', 'interest rates'], fx: ['foreign exchange'] },
  },
  liquidityHorizon: { aliases: ['lh', 'horizon'] },
  status: { spellings: { nonModellable: ['nmrf', 'non-modelable'], modellable: ['mrf', 'modelable'] } },
  riskWeight: { aliases: ['rw'], rate: true },
  maturity: { aliases: ['expiry'], tenor: true },
  tenor: { tenor: true },
  level: { ownUnit: true },
  floor: { ownUnit: true },
  delta: { ownUnit: true },
  gamma: { ownUnit: true },
});
const swaptionsShape = tableShape(z.object({ factor: name, ...swaptionFields.shape }), {
  factor: FACTOR_HINTS,
  expiry: { aliases: ['maturity'], tenor: true },
  forward: { rate: true, doubtfulAbove: 0.25 },
  strike: { rate: true, doubtfulAbove: 0.25 },
});
const lossesShape = tableShape(z.object({ factor: name, ...lossPointFields.shape }), {
  factor: FACTOR_HINTS,
  move: { ownUnit: true },
});
const pricesShape = tableShape(z.object({ factor: name, date }), { factor: FACTOR_HINTS, date: DATE_HINTS });

/** The settings of a run file that together make a request's factors. */
export const FACTOR_TABLES = {
  factors: z.union([z.array(inlineFactor), tableSchema(factorsShape)]),
  observations: tableSchema(seriesShape),
  verifiablePrices: tableSchema(pricesShape),
  trueValues: tableSchema(seriesShape),
  swaptions: tableSchema(swaptionsShape),
  losses: tableSchema(lossesShape),
};

/** Each factor's row, joined to its rows in the other tables. */
export function readFactors(settings: Setting): Located {
  const rows = readRows(settings.at('factors'));
  const ids = new Set(rows.value.map(({ id }) => id));
  const ifGiven = (key: string, read: (setting: Setting) => ByFactor) => (): ByFactor =>
    settings.at(key).given ? read(settings.at(key)) : new Map();
  const tables = together({
    observations: ifGiven('observations', (setting) => readSeries(setting, ids)),
    verifiablePrices: ifGiven('verifiablePrices', (setting) => readPrices(setting, ids)),
    trueValues: ifGiven('trueValues', (setting) => readSeries(setting, ids)),
    swaptions: ifGiven('swaptions', (setting) => rowsByFactor(readTable(setting, swaptionsShape), ids)),
    losses: ifGiven('losses', (setting) => rowsByFactor(readTable(setting, lossesShape), ids)),
  });
  const factors = rows.value.map((row, index) => {
    const own = derived(rows, row, (path) => [index, ...path]);
    const parts = Object.entries(tables).flatMap(([key, table]) =>
      table.has(row.id) ? [[key, table.get(row.id)]] : [],
    );
    const joined = grouped(own, Object.fromEntries(parts));
    return derived(joined, { ...row, ...joined.value });
  });
  return {
    value: factors.map(({ value }) => value),
    placeOf: ([index, ...path]) => factors[index as number]?.placeOf(path) ?? settings.at('factors').placeOf([]),
  };
}

/** A table's cell holds one value, so factors with lists in them are read as settings. */
function readRows(setting: Setting): Located<{ id: string }[]> {
  const { value } = setting;
  const hasLists = Array.isArray(value) && value.some((row) => Object.values(row ?? {}).some(Array.isArray));
  return hasLists ? derived(setting, checkedAt(z.array(inlineFactor), setting)) : readTable(setting, factorsShape);
}

/** A factor that the table leaves out has no verifiable price. */
function readPrices(setting: Setting, ids: ReadonlySet<string>): ByFactor {
  const prices = rowsByFactor(readTable(setting, pricesShape), ids);
  const datesOf = (id: string): number[] => [...new Set(prices.get(id)?.value.map(({ date }) => dateOf(date)))];
  return new Map([...ids].map((id) => [id, derived(setting, { dates: datesOf(id).sort((a, b) => a - b) }, () => [])]));
}
