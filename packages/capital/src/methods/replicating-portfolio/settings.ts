import { z } from 'zod';
import { proxyFields } from '../shared/proxy-budget.ts';

export const replicatingPortfolioSchema = z.strictObject({
  ...proxyFields(100_000),
  mostHoldings: z.int().min(2).max(200).default(40),
  baskets: z.boolean().default(true),
});

export type ReplicatingPortfolioMethod = z.output<typeof replicatingPortfolioSchema>;
