import { REPAIRS } from '@tailgrid/numerics/dependence';
import { GENERATOR_NAMES } from '@tailgrid/numerics/generators';
import { z } from 'zod';
import { creditFields } from '../credit-spreads/settings.ts';
import { currencyFields, indexFields, namedIndexFields } from '../equity/settings.ts';
import { realRateFields } from '../real-rates/settings.ts';

export const MOST_OF_A_KIND = 10;
const LEAST_OBSERVATIONS = 10;

const driver = z.string().min(1).max(30);

export const driverPairSchema = z.strictObject({
  first: driver,
  second: driver,
  value: z.number().min(-1).max(1).optional().describe('If absent, what the history gives, or else 0.'),
  shock: z.number().min(-2).max(2).optional().describe('Added to it.'),
});

export const driverHistorySchema = z.strictObject({
  driver,
  term: z.int().min(1).max(100).optional(),
  changes: z.array(z.number().min(-1e6).max(1e6)).min(LEAST_OBSERVATIONS).max(20_000),
});

export const assetFields = z.strictObject({
  equity: indexFields.optional(),
  property: indexFields.optional(),
  indices: z.array(namedIndexFields).max(MOST_OF_A_KIND).default([]),
  currencies: z.array(currencyFields).max(MOST_OF_A_KIND).default([]),
  realRates: realRateFields.optional(),
  credit: creditFields.optional(),
  correlation: z.array(driverPairSchema).max(1000).default([]),
  correlationHistory: z.array(driverHistorySchema).max(50).default([]),
  correlationRepair: z.enum(REPAIRS).optional().describe('Of shocked or estimated correlations; nearest if absent.'),
  generator: z.enum(GENERATOR_NAMES).default('philox').describe('Of random numbers.'),
});

export type AssetSettings = z.output<typeof assetFields>;
