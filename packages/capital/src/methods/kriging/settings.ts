import { z } from 'zod';
import { proxyFields } from '../shared/proxy-budget.ts';

export const krigingSchema = z.strictObject({
  ...proxyFields(300_000),
  points: z.int().min(10).max(400).optional(),
});

export type KrigingSettings = z.output<typeof krigingSchema>;
