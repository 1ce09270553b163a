import { z } from 'zod';
import { MOST_PRIMARIES, refuseUnused } from '../sampling/settings.ts';
import { screeningFields } from '../screening/plan.ts';

export const FOREST_BUDGET = 405_000;

export const forestMethodSchema = z
  .strictObject({
    ...screeningFields(FOREST_BUDGET),
    points: z.int().min(8).max(5000).optional(),
    range: z.number().min(1).max(10).optional(),
    nearestPrimaries: z.boolean().default(false),
    trees: z.int().min(1).max(2000).default(200),
    semiOblique: z.boolean().default(true),
    degree: z.int().min(1).max(3).default(1),
    enrichment: z.enum(['none', 'nearest', 'midpoint']).default('midpoint'),
    addedPoints: z.int().min(1).max(1000).optional(),
    enrichmentRounds: z.int().min(1).max(200).optional(),
    zone: z.int().min(1).max(MOST_PRIMARIES).optional(),
    sequential: z.boolean().default(false),
  })
  .superRefine((method, context) => {
    if (method.enrichment === 'none')
      refuseUnused(method, ['addedPoints', 'enrichmentRounds'], 'without enrichment', context);
  });

export type ForestMethod = z.output<typeof forestMethodSchema>;
