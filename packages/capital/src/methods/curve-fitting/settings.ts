import { z } from 'zod';
import { proxyFields } from '../shared/proxy-budget.ts';

export const curveFittingSchema = z.strictObject({
  ...proxyFields(100_000),
  degree: z.int().min(1).max(8).default(3),
  points: z.int().min(10).max(2000).optional(),
});

export type CurveFitting = z.output<typeof curveFittingSchema>;
