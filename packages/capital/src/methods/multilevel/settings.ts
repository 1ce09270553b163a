import { z } from 'zod';
import { samplingFields, secondariesSchema } from '../sampling/settings.ts';

export const MOST_LEVELS = 8;

export const multilevelMethodSchema = z.strictObject({
  ...samplingFields(1_000_000),
  levels: z.int().min(2).max(MOST_LEVELS).optional(),
  secondaries: secondariesSchema,
});

export type MultilevelMethod = z.output<typeof multilevelMethodSchema>;
