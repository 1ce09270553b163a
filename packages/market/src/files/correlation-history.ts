import { derived, type Located, type Setting, TableSource, tableFields, tableShape } from '@tailgrid/tables';
import { z } from 'zod';
import { driverHistorySchema } from '../economy/asset-settings.ts';

const { term, changes } = driverHistorySchema.shape;

const historyFields = tableFields.extend({
  terms: z
    .record(z.string(), term.unwrap())
    .optional()
    .describe('For rate1, rate2, real1 and real2, the term of its zero rate.'),
});

export const historySettingSchema: z.ZodType = z.union([z.array(z.looseObject({})), historyFields]);

const DATE_NAMES = ['month', 'period', 'time', 'day', 'year', 'mois'];

/** A row for each period, and a column for each of `drivers` that has a history. */
export function readCorrelationHistory(setting: Setting, drivers: readonly string[]): Located {
  const source = new TableSource(setting, historyFields);
  const shapeWith = (names: readonly string[], cell: z.ZodType) =>
    tableShape(z.object({ ...Object.fromEntries(names.map((name) => [name, cell])), _date: z.string().optional() }), {
      _date: { aliases: DATE_NAMES },
    });
  const observed = source
    .peek(shapeWith(drivers, changes.element.optional()))
    .fields.filter((field) => field !== '_date');
  if (observed.length === 0) throw setting.refusal(`has no column named after a driver: ${drivers.join(', ')}`);
  const terms = new Map(Object.entries(source.options.terms ?? {}));
  const stray = [...terms.keys()].find((name) => !observed.includes(name));
  if (stray !== undefined) throw setting.at('terms').at(stray).refusal('names no column of the table');
  const table = source.read(shapeWith(observed, changes.element));
  const series = observed.map((driver) => ({
    driver,
    term: terms.get(driver),
    changes: table.value.map((row) => (row as Record<string, unknown>)[driver]),
  }));
  return {
    ...derived(setting, series),
    placeOf: ([column]) =>
      column === undefined ? setting.placeOf([]) : { ...table.placeOf([]), field: observed[column as number] },
  };
}
