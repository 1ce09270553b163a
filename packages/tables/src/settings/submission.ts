import type { ModelIdentity, Submission } from '@tailgrid/contracts';
import type { Evaluator, ModelSource } from '@tailgrid/engine';
import { z } from 'zod';
import { readName } from './choice.ts';
import type { Setting } from './setting.ts';

/** Loads the user's model that a run file names, and lends an evaluator that has it. */
export type ModelLoader = <Value>(
  source: ModelSource,
  inspect: (model: ModelIdentity, evaluator: Evaluator) => Promise<Value>,
) => Promise<Value>;

/** How a study's run file becomes its request. */
export interface StudyReader {
  readonly name: string;
  /** What a run file may write beside `study`. */
  readonly fields: z.ZodObject;
  /** The encoded request, checked against every rule. */
  read(settings: Setting, withModel: ModelLoader): Uint8Array | Promise<Uint8Array>;
}

export async function readSubmission(
  settings: Setting,
  readers: readonly StudyReader[],
  withModel: ModelLoader,
): Promise<Submission> {
  // Where the study is misspelt as a key, say so before saying that it is missing.
  if (!settings.at('study').given)
    settings.parts(['$schema', 'study', ...readers.flatMap(({ fields }) => Object.keys(fields.shape))]);
  const { name, read } = readName(settings.at('study'), readers);
  const request = await read(settings.without('$schema', 'study'), withModel);
  return { study: name, request, inputs: settings.reading.inputs, warnings: [...settings.reading.warnings] };
}

/** The JSON Schema of run files, for editors. It has each setting's type and range, but not the rules between settings. */
export function runFileJsonSchema(readers: readonly StudyReader[]): object {
  const each = ({ name, fields }: StudyReader): z.ZodType =>
    z.strictObject({ $schema: z.string().optional(), study: z.literal(name), ...fields.shape });
  const schema = z.union(readers.map(each)).meta({ title: 'Tailgrid run file' });
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7', reused: 'ref' });
}
