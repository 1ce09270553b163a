import { z } from 'zod';
import { MOST_PRIMARIES, secondariesSchema } from '../sampling/settings.ts';
import { screeningFields } from '../screening/plan.ts';

export const ACCELERATOR_BUDGET = 400_000;

export const acceleratorMethodSchema = z.strictObject({
  ...screeningFields(ACCELERATOR_BUDGET),
  block: z.int().min(1).max(MOST_PRIMARIES).optional(),
  secondaries: secondariesSchema,
});

export type AcceleratorMethod = z.output<typeof acceleratorMethodSchema>;
