import { describePath } from '@tailgrid/contracts';
import { badFile, checkedAt, isGroup, type Located, type Setting } from '@tailgrid/tables';
import { z } from 'zod';
import { MODEL_FORMAT } from '../saved-model.ts';
import { type Model, modelSchema } from '../settings.ts';
import { parsedJson } from './json.ts';

const MOST_BYTES = 32 << 20;

export const modelFields = z.strictObject({ file: z.string().min(1).describe('The model.json of an earlier run.') });

export function readModel(setting: Setting): Located<Model> {
  checkedAt(modelFields, setting);
  const { file, bytes } = setting.readFile(MOST_BYTES);
  const json = parsedJson(file, bytes);
  if (!isGroup(json) || json.format !== MODEL_FORMAT) throw badFile(file, 'is not the model.json of a regimes run');
  const { format: _, ...value } = json;
  const saved: Located = { value, placeOf: (path) => ({ file, field: describePath(path) || undefined }) };
  // Another version may have other fields, and to list those would hide the cause.
  checkedAt(modelSchema.pick({ version: true }).loose(), saved);
  return { ...saved, value: checkedAt(modelSchema, saved) };
}
