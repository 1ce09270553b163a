import { savingsReader } from '@tailgrid/alm/files';
import {
  checkedAt,
  choiceSchema,
  grouped,
  readChoice,
  type Setting,
  type StudyReader,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { capitalFields, capitalRequest, capitalRequestSchema } from '../request.ts';
import { standardFormulaReader } from './standard-formula.ts';

export { checkedProxy, readFitInputs, readSavedProxy, readScenarios } from './proxy.ts';

const { model, method } = capitalFields.shape;
const modelReaders = { savings: savingsReader };

const methodReaders = { standardFormula: standardFormulaReader };

const fields = capitalFields.extend({
  model: choiceSchema(model, modelReaders),
  method: choiceSchema(method, methodReaders),
});

export const capitalReader: StudyReader = { name: 'capital', fields, read };

function read(settings: Setting): Uint8Array {
  const given = settings.parts(Object.keys(fields.shape));
  const choices = together({
    model: () => readChoice(settings.at('model'), model, modelReaders),
    method: () => readChoice(settings.at('method'), method, methodReaders),
  });
  const request = grouped(settings, { ...given, ...choices });
  return capitalRequest.encode(checkedAt(z.compile(capitalRequestSchema), request));
}
