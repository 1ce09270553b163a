import { checked, type ModelInspection } from '@tailgrid/contracts';
import { ComputationFailed, type ModelSource } from '@tailgrid/engine';
import { checkedAt, type ModelLoader, type Setting } from '@tailgrid/tables';
import { z } from 'zod';
import { inspectModel } from '../models/user/inspection.ts';
import { descriptionSchema, modelChoiceSchema, type UserModelSettings } from '../models/user/settings.ts';
import { readParameters } from './model-parameters.ts';

const { name, timeoutSeconds } = modelChoiceSchema.shape;

const common = {
  name: name.describe('What workers know the model by.'),
  parameters: z
    .record(z.string(), z.unknown())
    .optional()
    .describe('Those that differ from the defaults of the model.'),
  timeoutSeconds: timeoutSeconds.describe('How long one call of the model may take.'),
};
const file = z.string().min(1).describe('A TypeScript or JavaScript module, relative to the run file.');
const url = z.string().min(1).describe('Where a program serves the model: grpc://HOST:PORT.');

/** What a run file writes for a model of the user's own. */
export const userModelFields: z.ZodType = z.union([
  z.strictObject({ ...common, file }),
  z.strictObject({ ...common, url }),
]);

const eitherSource = z.strictObject({ ...common, file: file.optional(), url: url.optional() });

/** Asks the model for its defaults, for its description under the parameters given, and for a probe. */
export async function readUserModel(setting: Setting, withModel: ModelLoader): Promise<UserModelSettings> {
  const { name, timeoutSeconds, file, url } = checkedAt(eitherSource, setting);
  if ((file === undefined) === (url === undefined))
    throw setting.refusal(`${name} is not a built-in model, so it needs either file or url, and not both`);
  const source: ModelSource = url === undefined ? { name, file: setting.filePath } : { name, url };
  const place = setting.at(url === undefined ? 'file' : 'url');

  return withModel(source, async ({ hash }, evaluator) => {
    const choice = { name, hash, timeoutSeconds, parametersJson: '{}' };
    const declaration = (task: 'defaults' | 'description'): Promise<ModelInspection> =>
      inspectModel(choice, task, evaluator).catch((error: unknown) => {
        throw error instanceof ComputationFailed ? place.refusal(error.message) : error;
      });
    const { defaultParametersJson = '' } = await declaration('defaults');
    if (!modelChoiceSchema.shape.parametersJson.safeParse(defaultParametersJson).success)
      throw place.refusal(`the default parameters of the model ${name} are not a JSON object`);
    choice.parametersJson = JSON.stringify(readParameters(setting.at('parameters'), JSON.parse(defaultParametersJson)));
    const { description } = await declaration('description');
    const { probe } = await inspectModel(choice, 'probe', evaluator);
    return { ...choice, description: checked(descriptionSchema, description), probe };
  });
}
