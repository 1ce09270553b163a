import {
  curveSettingSchema,
  readCurve,
  readSwaptionQuotes,
  ScenarioFiles,
  scenarioTablesFields,
  swaptionsSettingSchema,
} from '@tailgrid/market/files';
import { checkedAt, derived, grouped, type Located, type Setting, type StudyReader, together } from '@tailgrid/tables';
import { z } from 'zod';
import { givenIndexSchema, scenarioTestsFields, scenarioTestsRequest, scenarioTestsSchema } from '../given/request.ts';

/** The bonds that are tested are those of the tables' terms nearest to these. */
const USUAL_BOND_TERMS = [10, 20];

const { terms, ...tableFields } = scenarioTablesFields.shape;

const indexFields = z.strictObject({
  name: givenIndexSchema.shape.name,
  levels: tableFields.deflators,
  yieldCurve: curveSettingSchema.optional(),
});

const fields = z.strictObject({
  ...scenarioTestsFields.pick({ horizon: true, tolerance: true }).shape,
  curve: curveSettingSchema.optional().describe("Today's; if absent, year 0 of the tables."),
  ...tableFields,
  indices: z.array(indexFields).optional(),
  bondTerms: terms.describe('Of the bonds that are tested; if absent, the terms nearest to 10 and 20.'),
  swaptions: swaptionsSettingSchema.optional(),
});

export const scenarioTestsReader: StudyReader = { name: 'scenario-tests', fields, read };

function read(settings: Setting): Uint8Array {
  settings.parts(Object.keys(fields.shape));
  const { horizon, bondTerms } = checkedAt(z.object(fields.pick({ horizon: true, bondTerms: true }).shape), settings);
  const { curve, swaptions } = together({
    curve: () => (settings.at('curve').given ? readCurve(settings.at('curve')) : undefined),
    swaptions: () => (settings.at('swaptions').given ? readSwaptionQuotes(settings.at('swaptions')) : undefined),
  });
  const files = new ScenarioFiles(settings, horizon, curve?.value);
  const today = curve?.value ?? files.curveToday;
  if (!today)
    throw settings.at('curve').refusal('is required, unless the tables have a year 0 that is the same on every path');
  const nearest = (wanted: number): number =>
    files.terms.reduce((best, term) => (Math.abs(term - wanted) < Math.abs(best - wanted) ? term : best));
  const curves = expiriesOf(swaptions, horizon).map((year) => ({
    year,
    terms: files.terms,
    zeroRates: files.zeroRatesAt(year),
  }));
  const request = grouped(settings, {
    horizon: settings.at('horizon'),
    tolerance: settings.at('tolerance'),
    curve: curve ?? derived(settings.at('curve'), today),
    exactMaturitiesOnly: derived(settings, !curve),
    tables: files.tables([...new Set(bondTerms ?? USUAL_BOND_TERMS.map(nearest))], settings.at('bondTerms')),
    indices: readIndices(settings.at('indices'), files),
    ...(swaptions && { swaptions }),
    curves: derived(settings.at('swaptions'), curves, () => []),
  });
  return scenarioTestsRequest.encode(checkedAt(scenarioTestsSchema, request));
}

function expiriesOf(swaptions: Located | undefined, horizon: number): number[] {
  const { quotes = [] } = (swaptions?.value ?? {}) as { quotes?: { expiry: number }[] };
  return [...new Set(quotes.map(({ expiry }) => expiry))].filter(
    (expiry) => Number.isInteger(expiry) && expiry <= horizon,
  );
}

function readIndices(list: Setting, files: ScenarioFiles): Located {
  if (!Array.isArray(list.value)) return list;
  const indices = list.value.map((_, i) => {
    const { name, yieldCurve } = list.at(i).parts(Object.keys(indexFields.shape));
    return {
      name: name?.value,
      levels: files.index(list.at(i).at('levels')),
      yieldCurve: yieldCurve && readCurve(yieldCurve).value,
    };
  });
  return derived(list, indices, (path) => path.slice(0, 2));
}
