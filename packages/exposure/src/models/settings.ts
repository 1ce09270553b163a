import { curveSettingsSchema, rateHistorySchema } from '@tailgrid/market/curve-model';
import { shockModelSchema, smileSchema } from '@tailgrid/market/shocks';
import { z } from 'zod';

export const MOST_SCHEDULE_DAYS = 1260;
export const FEWEST_PRICES = 100;

const name = z.string().min(1).max(200);
const correlation = z.number().min(-0.999).max(0.999);
const movement = z.strictObject({
  longRunMean: correlation,
  meanReversion: z.number().min(0).max(50),
  vol: z.number().min(0).max(5),
});

export const curveChoiceSchema = z.strictObject({
  currency: name.optional(),
  history: rateHistorySchema,
  quotes: z.enum(['par', 'zero']).default('par'),
  model: curveSettingsSchema.prefault({}),
});

export const shockChoiceSchema = z.strictObject({
  driver: name,
  model: shockModelSchema,
  stepsPerYear: z.number().min(1).max(366).optional(),
  history: z.array(z.number().positive()).max(20_000).default([]),
  smile: smileSchema.optional(),
});

export const movingCorrelationSchema = z.strictObject({ first: name, second: name, ...movement.shape });

export const poolSchema = z.strictObject({
  name,
  hazardRate: z.number().min(1e-6).max(0.3),
  lgd: z.number().positive().max(1).default(0.6),
  correlation: z.number().min(0).max(0.98),
  ...movement.partial().shape,
});

export const scheduleChoiceSchema = z.strictObject({
  nettingSet: name,
  calls: z.int().min(1).max(260),
  days: z.int().min(2).max(MOST_SCHEDULE_DAYS).optional(),
  objective: z.enum(['averageEe', 'peakPfe']).optional(),
});

export const modelsSchema = z.strictObject({
  curves: z.array(curveChoiceSchema).max(20).default([]),
  shocks: z.array(shockChoiceSchema).max(200).default([]),
  correlations: z.array(movingCorrelationSchema).max(100).default([]),
  pools: z.array(poolSchema).max(100).default([]),
  marginSchedules: z.array(scheduleChoiceSchema).max(1000).default([]),
  sampling: z.enum(['pseudoRandom', 'sobol']).default('pseudoRandom'),
  compare: z.boolean().default(true),
});

export type CurveChoice = z.output<typeof curveChoiceSchema>;
export type ShockChoice = z.output<typeof shockChoiceSchema>;
export type Pool = z.output<typeof poolSchema>;
export type ScheduleChoice = z.output<typeof scheduleChoiceSchema>;
