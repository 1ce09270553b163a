import { savingsReader } from '@tailgrid/alm/files';
import {
  checkedAt,
  choiceSchema,
  derived,
  grouped,
  type Located,
  type ModelLoader,
  readChoice,
  type Setting,
  type StudyReader,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { capitalFields, capitalRequest, capitalRequestSchema } from '../request.ts';
import { standardFormulaReader } from './standard-formula.ts';
import { readUserModel, userModelFields } from './user-model.ts';

export { checkedProxy, readFitInputs, readSavedProxy, readScenarios } from './proxy.ts';

const { model, method } = capitalFields.shape;
const { user: _, ...builtIn } = model.shape;
const builtInModel = z.strictObject(builtIn);
const modelReaders = { savings: savingsReader };

const methodReaders = { standardFormula: standardFormulaReader };

const fields = capitalFields.extend({
  model: z.union([choiceSchema(builtInModel, modelReaders), userModelFields]),
  method: choiceSchema(method, methodReaders),
});

export const capitalReader: StudyReader = { name: 'capital', fields, read };

function read(settings: Setting, withModel: ModelLoader): Uint8Array | Promise<Uint8Array> {
  settings.parts(Object.keys(fields.shape));
  const chosen = settings.at('model');
  const isBuiltIn = Object.hasOwn(builtIn, String(chosen.at('name').value));
  if (isBuiltIn || !['file', 'url', 'parameters'].some((key) => chosen.at(key).given))
    return requestOf(settings, () => readChoice(chosen, builtInModel, modelReaders));
  return readUserModel(chosen, withModel).then((user) =>
    requestOf(settings, () => derived(chosen, { user }, () => [])),
  );
}

function requestOf(settings: Setting, readModel: () => Located): Uint8Array {
  const choices = together({
    model: readModel,
    method: () => readChoice(settings.at('method'), method, methodReaders),
  });
  const request = grouped(settings, { ...settings.parts(), ...choices });
  return capitalRequest.encode(checkedAt(z.compile(capitalRequestSchema), request));
}
