import { curveSettingSchema, readCurve } from '@tailgrid/market/files';
import { type ChoiceReader, grouped, type Located, readSettingsFile, type Setting, together } from '@tailgrid/tables';
import { z } from 'zod';
import { parametersSchema } from '../methods/standard-formula/parameters.ts';
import { standardFormulaSchema } from '../methods/standard-formula/settings.ts';

const fields = z.strictObject({
  ...standardFormulaSchema.shape,
  basicCurve: curveSettingSchema.optional(),
  parameters: z.union([z.strictObject({ file: z.string() }), parametersSchema]).optional(),
});

/** `curve` is the model's. */
export function standardFormulaReader(curve?: Setting): ChoiceReader {
  const read = (method: Setting): Located => {
    const given = method.parts(Object.keys(fields.shape));
    const [basicCurve, parameters] = [method.at('basicCurve'), method.at('parameters')];
    if (curve?.at('volatilityAdjustment').value === true && !basicCurve.given)
      throw basicCurve.refusal('is required: the rate shocks apply to the curve without its volatility adjustment');
    const files = together({
      basicCurve: () => (basicCurve.given ? readCurve(basicCurve) : basicCurve),
      parameters: () => (parameters.at('file').given ? readSettingsFile(parameters) : parameters),
    });
    return grouped(method, { ...given, ...files });
  };
  return { fields, read };
}
