import { z } from 'zod';
import { proxyFields } from '../shared/proxy-budget.ts';

export const lsmcSchema = z.strictObject({
  ...proxyFields(100_000),
  degree: z.int().min(1).max(8).default(5),
  points: z.int().min(100).max(100_000).default(40_000),
  criterion: z.enum(['aic', 'bic']).default('aic'),
});

export type Lsmc = z.output<typeof lsmcSchema>;
