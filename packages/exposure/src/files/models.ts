import { frequencyMismatch, gapWarnings } from '@tailgrid/market/curve-model';
import { rateHistoryFields, readRateHistory } from '@tailgrid/market/files';
import { shockModelSchema } from '@tailgrid/market/shocks';
import {
  checkedAt,
  choiceSchema,
  derived,
  grouped,
  type Located,
  problemAt,
  readChoice,
  readTable,
  refuseAny,
  type Setting,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { capitalSchema, obligorSchema } from '../capital/settings.ts';
import {
  curveChoiceSchema,
  modelsSchema,
  movingCorrelationSchema,
  poolSchema,
  scheduleChoiceSchema,
  shockChoiceSchema,
} from '../models/settings.ts';
import { BUSINESS_DAYS_A_YEAR } from '../time.ts';
import { readGroup, readList, tableReaders, tableSchemas } from './parts.ts';

const fraction = { rate: true };
const movement = { longRunMean: fraction, vol: fraction };

const MODEL_TABLES = {
  correlations: tableShape(movingCorrelationSchema, movement),
  pools: tableShape(poolSchema, { ...movement, hazardRate: fraction, lgd: fraction, correlation: fraction }),
  marginSchedules: tableShape(scheduleChoiceSchema),
};

const CAPITAL_TABLES = {
  obligors: tableShape(obligorSchema, {
    id: { aliases: ['counterparty', 'obligor'] },
    pd: { rate: true, doubtfulAbove: 0.5 },
    lgd: fraction,
    correlation: fraction,
    standardWeight: fraction,
  }),
};

const pricesShape = tableShape(z.object({ date: z.iso.date(), price: z.number().positive() }), {
  price: { aliases: ['close', 'value', 'level', 'last'], ownUnit: true },
});

export const modelsFields = modelsSchema.extend({
  ...tableSchemas(MODEL_TABLES),
  curves: z.array(curveChoiceSchema.extend({ history: rateHistoryFields })).optional(),
  shocks: z
    .array(
      shockChoiceSchema.extend({ model: choiceSchema(shockModelSchema), history: tableSchema(pricesShape).optional() }),
    )
    .optional(),
});

export const capitalFields = capitalSchema.extend(tableSchemas(CAPITAL_TABLES));

export function readModels(models: Setting): Located {
  return readGroup(models, modelsSchema, {
    ...tableReaders(MODEL_TABLES),
    curves: (list) => readList(list, readCurveChoice),
    shocks: (list) => readList(list, readShockChoice),
  });
}

export const readCapital = (capital: Setting): Located =>
  readGroup(capital, capitalSchema, tableReaders(CAPITAL_TABLES));

function readCurveChoice(choice: Setting): Located {
  const given = choice.parts(Object.keys(curveChoiceSchema.shape));
  const history = readRateHistory(choice.at('history'));
  if (!history.areZeroRates) return grouped(choice, { ...given, history });
  if (given.quotes && given.quotes.value !== 'zero')
    throw given.quotes.refusal('must be zero, since the history is of spot rates');
  return grouped(choice, { ...given, history, quotes: derived(choice, 'zero') });
}

function readShockChoice(choice: Setting): Located {
  return readGroup(choice, shockChoiceSchema, {
    model: (setting) => readChoice(setting, shockModelSchema),
    history: (setting) => readPrices(setting, choice.at('stepsPerYear')),
  });
}

/** Oldest first, whatever the order of the rows. */
function readPrices(setting: Setting, steps: Setting): Located<number[]> {
  const table = readTable(setting, pricesShape);
  const rows = table.value
    .map((row, index) => ({ ...row, index }))
    .sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date));
  const repeated = rows.filter(({ date }, i) => date === rows[i - 1]?.date);
  refuseAny(repeated.map(({ index, date }) => problemAt(table, [index, 'date'], `gives ${date} again`)));
  const stepsPerYear = checkedAt(shockChoiceSchema.shape.stepsPerYear, steps) ?? BUSINESS_DAYS_A_YEAR;
  const dates = rows.map(({ date }) => date);
  const mismatch = dates.length > 1 && frequencyMismatch(dates, stepsPerYear);
  if (mismatch) throw steps.refusal(mismatch);
  for (const warning of gapWarnings({ dates }, stepsPerYear)) setting.warn(warning);
  return derived(
    setting,
    rows.map(({ price }) => price),
    () => [],
  );
}
