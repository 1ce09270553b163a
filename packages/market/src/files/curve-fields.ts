import { type TableSource, tableFields, tableSchema, tableShape } from '@tailgrid/tables';
import { z } from 'zod';
import { curveSchema } from '../curve.ts';

const { maturities, rates } = curveSchema.shape;

/** No currency with a liquid market has had such rates for long, and a curve in percent nearly always does. */
const DOUBTFUL_RATE = 0.25;

export const curveShape = tableShape(z.strictObject({ maturity: maturities.element, rate: rates.element }), {
  maturity: {
    tenor: true,
    aliases: ['maturities', 'maturité', 'term', 'tenor', 'duration', 'échéance', 'durée', 'years', 'year', 'année'],
  },
  rate: {
    rate: true,
    doubtfulAbove: DOUBTFUL_RATE,
    aliases: ['rates', 'zero rate', 'spot', 'spot rate', 'swap rate', 'yield', 'taux', 'taux zéro coupon', 'taux ZC'],
  },
});

const smithWilsonFields = z.strictObject({
  ultimateForwardRate: z.number().min(-0.05).max(0.2).describe('A fraction, with annual compounding.'),
  instruments: z
    .enum(['zeroRates', 'parSwaps'])
    .optional()
    .describe("What the table's rates are; zeroRates if absent."),
  paymentsPerYear: z.int().min(1).max(13).optional().describe("Of a swap's fixed leg; 1 if absent."),
  creditRiskAdjustment: z.number().min(0).max(0.01).optional().describe('A fraction, taken off each rate.'),
  lastLiquidPoint: maturities.element.optional().describe('Longer maturities are left out.'),
  convergencePoint: maturities.element.optional().describe('In years from today.'),
  alpha: z.number().min(0.01).max(1).optional().describe('If absent, the lowest that converges.'),
});

const ownFields = {
  country: z.string().min(1).optional().describe("In the regulator's files; Euro if absent."),
  volatilityAdjustment: z.boolean().optional().describe("In the regulator's files; false if absent."),
  shock: z.enum(['up', 'down']).optional().describe("The standard formula's shock, from the regulator's workbook."),
  compounding: z.enum(['annual', 'continuous']).optional().describe("Of the table's zero rates; annual if absent."),
  smithWilson: smithWilsonFields.optional(),
};

export const curveFields = tableFields.extend(ownFields);

export type SmithWilsonOptions = z.output<typeof smithWilsonFields>;
export type CurveSource = TableSource<z.output<typeof curveFields>>;

/** What a run file may write for a curve. */
export const curveSettingSchema: z.ZodType = z.union([tableSchema(curveShape, ownFields), curveSchema]);
