import { fundFields, savingsFields } from '@tailgrid/alm';
import { fundReader } from '@tailgrid/alm/files';
import { economySettingFields, readEconomy, readScenarioTables, scenarioTablesFields } from '@tailgrid/market/files';
import {
  type ChoiceReader,
  checkedAt,
  choiceSchema,
  grouped,
  type Located,
  problemAt,
  readChoice,
  refuseAny,
  type Setting,
  type StudyReader,
} from '@tailgrid/tables';
import { z } from 'zod';
import { drawnFields, valuationFields, valuationRequest, valuationRequestSchema } from '../request.ts';

const { model, scenarios } = valuationFields.shape;
const modelReaders = { savings: fundReader };

/** Tables are read as far as the fund's horizon, and compared with its curve. */
const projectionSchema = z.object({
  savings: z.object({ horizon: fundFields.shape.horizon, curve: fundFields.shape.curve }),
});

const generatedFields = drawnFields.extend(economySettingFields);

const generated: ChoiceReader = {
  fields: generatedFields,
  read(setting) {
    setting.parts(Object.keys(generatedFields.shape));
    const drawn = setting.without(...Object.keys(economySettingFields)).parts();
    return grouped(setting, { ...drawn, economy: readEconomy(setting) });
  },
};

const fields = valuationFields.extend({
  model: choiceSchema(model, modelReaders),
  scenarios: choiceSchema(scenarios, {
    generated,
    tables: { fields: scenarioTablesFields, read: (setting) => setting },
  }),
});

export const valuationReader: StudyReader = { name: 'valuation', fields, read };

function read(settings: Setting): Uint8Array {
  const given = settings.parts(Object.keys(fields.shape));
  refuseCapitalSettings(settings.at('model'));
  const fund = readChoice(settings.at('model'), model, modelReaders);
  const request = grouped(settings, {
    ...given,
    model: fund,
    scenarios: readChoice(settings.at('scenarios'), scenarios, { generated, tables: tablesReader(fund) }),
  });
  return valuationRequest.encode(checkedAt(z.compile(valuationRequestSchema), request));
}

function tablesReader(fund: Located): ChoiceReader {
  return {
    fields: scenarioTablesFields,
    read: (setting) => readScenarioTables(setting, checkedAt(projectionSchema, fund).savings),
  };
}

/** A model is often copied from a capital run file. */
function refuseCapitalSettings(fund: Setting): void {
  const keys = Object.keys(savingsFields.shape).filter((key) => !(key in fundFields.shape) && fund.at(key).given);
  const advice = (key: string): string =>
    key === 'riskNeutral' ? 'in a valuation, this goes under scenarios' : 'belongs to the capital study; take it out';
  refuseAny(keys.map((key) => problemAt(fund, [key], advice(key))));
}
