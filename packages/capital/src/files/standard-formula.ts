import { type ChoiceReader, grouped, readSettingsFile } from '@tailgrid/tables';
import { z } from 'zod';
import { parametersSchema } from '../methods/standard-formula/parameters.ts';
import { standardFormulaSchema } from '../methods/standard-formula/settings.ts';

const fields = z.strictObject({
  ...standardFormulaSchema.shape,
  parameters: z.union([z.strictObject({ file: z.string() }), parametersSchema]).optional(),
});

export const standardFormulaReader: ChoiceReader = {
  fields,
  read(method) {
    const given = method.parts(Object.keys(fields.shape));
    const parameters = method.at('parameters');
    return grouped(method, {
      ...given,
      parameters: parameters.at('file').given ? readSettingsFile(parameters) : parameters,
    });
  },
};
