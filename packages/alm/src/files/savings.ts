import type { Curve } from '@tailgrid/contracts';
import {
  curveSettingSchema,
  readBasicCurve,
  readCurve,
  readRiskNeutral,
  riskNeutralSettingSchema,
} from '@tailgrid/market/files';
import {
  type ChoiceReader,
  grouped,
  type Located,
  readTable,
  type Setting,
  tableSchema,
  together,
} from '@tailgrid/tables';
import { fundFields, savingsFields } from '../savings-model.ts';
import { bondsShape, holdingSettingSchema, pricedBonds, readBondLines, readHolding } from './assets.ts';
import { dynamicLapsesSettingSchema, lapsesSettingSchema, readDynamicLapses, readLapses } from './lapses.ts';
import { modelPointsShape, withTheirTables } from './model-points.ts';
import { mortalitySettingSchema, readMortality } from './mortality.ts';
import { correlationSettingSchema, readCorrelation, riskFactorsShape } from './risk-factors.ts';

/** The settings that a run file writes otherwise than the request does. All the others pass through as they are. */
const tableSettings = {
  curve: curveSettingSchema,
  basicCurve: curveSettingSchema.optional(),
  mortality: mortalitySettingSchema,
  lapses: lapsesSettingSchema,
  modelPoints: tableSchema(modelPointsShape),
  bonds: tableSchema(bondsShape),
  equity: holdingSettingSchema.optional(),
  property: holdingSettingSchema.optional(),
  dynamicLapses: dynamicLapsesSettingSchema.optional(),
};

const riskSettings = {
  riskNeutral: riskNeutralSettingSchema.optional(),
  riskFactors: tableSchema(riskFactorsShape),
  correlation: correlationSettingSchema.optional(),
};
const READ_WITH_POINTS = { mortalityTables: true, lapseTables: true } as const;

export const savingsReader: ChoiceReader = readerOf(
  savingsFields.omit(READ_WITH_POINTS).extend({ ...tableSettings, ...riskSettings }),
  readRisks,
);

/** For the fund alone, without what a capital study adds to it. */
export const fundReader: ChoiceReader = readerOf(fundFields.omit(READ_WITH_POINTS).extend(tableSettings), () => ({}));

type PartsReader = (model: Setting) => Record<string, Located>;

function readerOf(fields: ChoiceReader['fields'], readMore: PartsReader): ChoiceReader {
  return { fields, read: (model) => read(model, fields, readMore) };
}

function read(model: Setting, fields: ChoiceReader['fields'], readMore: PartsReader): Located {
  const { mortality: _mortality, lapses: _lapses, ...others } = model.parts(Object.keys(fields.shape));
  const { liabilities, more, curves, bonds, ...tables } = together({
    curves: () => readCurves(model),
    liabilities: () => readLiabilities(model),
    bonds: () => readBondLines(model.at('bonds')),
    equity: () => readHolding(model.at('equity')),
    property: () => readHolding(model.at('property')),
    dynamicLapses: () => readDynamicLapses(model.at('dynamicLapses')),
    more: () => readMore(model),
  });
  const priced = pricedBonds(bonds, (curves.basicCurve ?? curves.curve).value, model.at('bonds'));
  return grouped(model, { ...others, ...tables, ...curves, bonds: priced, ...liabilities, ...more });
}

function readCurves(model: Setting): { curve: Located<Curve>; basicCurve?: Located<Curve> } {
  const [setting, basicSetting] = [model.at('curve'), model.at('basicCurve')];
  const curve = readCurve(setting);
  if (basicSetting.given) return { curve, basicCurve: readCurve(basicSetting) };
  if (setting.at('volatilityAdjustment').value !== true) return { curve };
  const basicCurve = readBasicCurve(setting);
  if (basicCurve) return { curve, basicCurve };
  throw basicSetting.refusal('is required: bonds are priced on the curve without its volatility adjustment');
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
  return {
    riskNeutral: readRiskNeutral(model.at('riskNeutral')),
    riskFactors,
    correlation: correlation.given ? readCorrelation(correlation, names) : correlation,
  };
}
