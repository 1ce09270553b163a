import { z } from 'zod';
import { refuseUnused, samplingFields } from '../sampling/settings.ts';

export const SPLITTING_BUDGET = 376_000;
export const MOST_PARTICLES = 5000;

export const splittingMethodSchema = z
  .strictObject({
    ...samplingFields(SPLITTING_BUDGET),
    particles: z.int().min(10).max(MOST_PARTICLES).optional(),
    replaced: z.int().min(1).optional(),
    moves: z.int().min(1).max(1000).default(60),
    step: z.enum(['fixed', 'variance', 'acceptance']).default('acceptance'),
    sigma: z.number().positive().max(10).optional(),
    acceptanceRate: z.number().min(0.05).max(0.95).optional(),
    localForm: z.boolean().default(true),
  })
  .superRefine((method, context) => {
    const reason = `with the step ${method.step}`;
    if (method.step === 'variance') refuseUnused(method, ['sigma'], reason, context);
    if (method.step !== 'acceptance') refuseUnused(method, ['acceptanceRate'], reason, context);
  });

export type SplittingMethod = z.output<typeof splittingMethodSchema>;
