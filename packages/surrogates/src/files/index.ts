import { describePath } from '@tailgrid/contracts';
import {
  badFile,
  type ChoiceReader,
  checkedAt,
  choiceSchema,
  grouped,
  type Located,
  printable,
  readChoice,
  readTable,
  type Setting,
  type StudyReader,
  tableFields,
  tableSchema,
  tableShape,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { modelSchema } from '../models/settings.ts';
import {
  type Loan,
  loanSchema,
  pointSchema,
  type SurrogatesRequest,
  surrogatesFields,
  surrogatesRequest,
  surrogatesRequestSchema,
} from '../request.ts';
import { type SavedSurrogate, SURROGATE_FORMAT, savedSurrogateSchema } from '../saved.ts';

const HINTS = {
  id: { aliases: ['loan', 'loan id'] },
  pd: { rate: true, doubtfulAbove: 1, aliases: ['probability of default'] },
  lgd: { rate: true, doubtfulAbove: 1, aliases: ['loss given default'] },
  maturity: { tenor: true, aliases: ['m', 'effective maturity'] },
};
const loansShape = tableShape(loanSchema, HINTS);
const pointsShape = tableShape(pointSchema, HINTS);

const { data } = surrogatesFields.shape;
const dataReaders: Record<string, ChoiceReader> = {
  loans: { fields: tableFields, read: (setting) => grouped(setting, { rows: readTable(setting, loansShape) }) },
};

const fields = surrogatesFields.extend({
  data: choiceSchema(data, dataReaders),
  models: z.array(choiceSchema(modelSchema)).min(1).optional(),
  points: tableSchema(pointsShape).optional(),
});

export const surrogatesReader: StudyReader = { name: 'surrogates', fields, read };

function read(settings: Setting): Uint8Array {
  const given = settings.parts(Object.keys(fields.shape));
  const { models, points } = given;
  const parts = together({
    data: () => readChoice(settings.at('data'), data, dataReaders),
    models: () => (models ? readModels(models) : settings.at('models')),
    points: () => (points ? readLoans(points) : settings.at('points')),
  });
  const request = checkedAt(surrogatesRequestSchema, grouped(settings, { ...given, ...parts }));
  checkIdleSettings(settings, request);
  return surrogatesRequest.encode(request);
}

function readModels(setting: Setting): Located {
  const { value } = setting;
  if (!Array.isArray(value) || value.length === 0)
    throw setting.refusal('must be a list of models, such as [{name: linear}, {name: forest}]');
  const models = value.map((_, i) => readChoice(setting.at(i), modelSchema));
  return {
    value: models.map((model) => model.value),
    placeOf: grouped(setting, Object.fromEntries(models.entries())).placeOf,
  };
}

function checkIdleSettings(settings: Setting, { data, sample, models }: SurrogatesRequest): void {
  if (sample === undefined && data.loans?.rows.some(({ stratum }) => stratum !== undefined))
    settings.at('data').warn('the column stratum has no effect unless sample is set');
  for (const [i, { network }] of models.entries()) {
    const width = settings.at('models').at(i).at('width');
    if (network?.layers === 0 && width.given) throw width.refusal('has no effect without a hidden layer; take it out');
  }
}

/** A table of loans to explain, or to apply a model to. */
export function readLoans(setting: Setting): Located<Loan[]> {
  return readTable(setting, pointsShape);
}

/** From a group's `file`. */
export function readSavedSurrogate(setting: Setting): SavedSurrogate {
  const { file, bytes } = setting.readFile();
  const value = parsed(bytes);
  if (Object(value).format !== SURROGATE_FORMAT.format)
    throw badFile(file, 'is not a saved surrogate; give a surrogate-*.json of a run');
  return checkedAt(savedSurrogateSchema, {
    value,
    placeOf: (path) => ({ file: printable(file, 1000), field: printable(describePath(path)) }),
  });
}

function parsed(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
