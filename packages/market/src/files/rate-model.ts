import {
  type ChoiceReader,
  choiceSchema,
  grouped,
  type Located,
  readChoice,
  readTable,
  type Setting,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { loadingSchema, rateModelSchema } from '../rates/settings.ts';
import { riskNeutralMarketSchema } from '../risk-neutral-market.ts';

const loadingsShape = tableShape(loadingSchema);

function liborReader(request: z.ZodObject): ChoiceReader {
  const fields = request.extend({ loadings: tableSchema(loadingsShape).optional() });
  return {
    fields,
    read(setting) {
      const { loadings, ...parameters } = setting.parts(Object.keys(fields.shape));
      return grouped(setting, { ...parameters, ...(loadings && { loadings: readTable(loadings, loadingsShape) }) });
    },
  };
}

const { ddlmm, ddsvlmm } = rateModelSchema.shape;
const readers = { ddlmm: liborReader(ddlmm.unwrap()), ddsvlmm: liborReader(ddsvlmm.unwrap()) };

/** What a run file writes for a model of rates: `{model, ...parameters}`. */
export const rateModelSettingSchema: z.ZodType = choiceSchema(rateModelSchema, readers, 'model');

export function readRateModel(setting: Setting): Located {
  return readChoice(setting, rateModelSchema, readers, 'model');
}

export const riskNeutralSettingSchema: z.ZodType = z.strictObject({
  ...riskNeutralMarketSchema.shape,
  rates: rateModelSettingSchema.optional(),
});

export function readRiskNeutral(setting: Setting): Located {
  const rates = setting.at('rates');
  return rates.given ? grouped(setting, { ...setting.parts(), rates: readRateModel(rates) }) : setting;
}
