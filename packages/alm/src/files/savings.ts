import { curveSettingSchema, readCurve } from '@tailgrid/market/files';
import {
  type ChoiceReader,
  grouped,
  type Located,
  readTable,
  type Setting,
  tableSchema,
  together,
} from '@tailgrid/tables';
import { savingsFields } from '../savings-model.ts';
import { bondsShape, holdingSettingSchema, readBonds, readHolding } from './assets.ts';
import { dynamicLapsesSettingSchema, lapsesSettingSchema, readDynamicLapses, readLapses } from './lapses.ts';
import { modelPointsShape, withTheirTables } from './model-points.ts';
import { mortalitySettingSchema, readMortality } from './mortality.ts';
import { correlationSettingSchema, readCorrelation, riskFactorsShape } from './risk-factors.ts';

/** The settings that a run file writes otherwise than the request does. All the others pass through as they are. */
const tableSettings = {
  curve: curveSettingSchema,
  mortality: mortalitySettingSchema,
  lapses: lapsesSettingSchema,
  modelPoints: tableSchema(modelPointsShape),
  bonds: tableSchema(bondsShape),
  equity: holdingSettingSchema.optional(),
  property: holdingSettingSchema.optional(),
  dynamicLapses: dynamicLapsesSettingSchema.optional(),
  riskFactors: tableSchema(riskFactorsShape),
  correlation: correlationSettingSchema.optional(),
};

const fields = savingsFields.omit({ mortalityTables: true, lapseTables: true }).extend(tableSettings);

export const savingsReader: ChoiceReader = { fields, read };

function read(model: Setting): Located {
  const { mortality: _mortality, lapses: _lapses, ...others } = model.parts(Object.keys(fields.shape));
  const { liabilities, risks, ...tables } = together({
    curve: () => readCurve(model.at('curve')),
    liabilities: () => readLiabilities(model),
    bonds: () => readBonds(model.at('bonds')),
    equity: () => readHolding(model.at('equity')),
    property: () => readHolding(model.at('property')),
    dynamicLapses: () => readDynamicLapses(model.at('dynamicLapses')),
    risks: () => readRisks(model),
  });
  return grouped(model, { ...others, ...tables, ...liabilities, ...risks });
}

function readLiabilities(model: Setting): Record<string, Located> {
  const { modelPoints, ...assumptions } = together({
    mortality: () => readMortality(model.at('mortality')),
    lapses: () => readLapses(model.at('lapses')),
    modelPoints: () => readTable(model.at('modelPoints'), modelPointsShape),
  });
  return withTheirTables(modelPoints, assumptions, model);
}

function readRisks(model: Setting): Record<string, Located> {
  const riskFactors = readTable(model.at('riskFactors'), riskFactorsShape);
  const correlation = model.at('correlation');
  const names = riskFactors.value.map(({ name }) => name);
  return { riskFactors, correlation: correlation.given ? readCorrelation(correlation, names) : correlation };
}
