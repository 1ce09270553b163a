import { z } from 'zod';
import { MOST_PROJECTIONS } from '../budget.ts';

const LEAST_BUDGET = 2000;
const DEFAULT_BUDGET = 100_000;
const DEFAULT_BUDGET_WITH_PRECISION = 100_000_000;

export const autoMethodSchema = z
  .strictObject({
    budget: z.int().min(LEAST_BUDGET).max(MOST_PROJECTIONS).optional(),
    precision: z.number().min(0.0001).max(0.2).optional(),
  })
  .overwrite((method) => ({ ...method, budget: budgetOf(method) }));

export type AutoMethod = z.output<typeof autoMethodSchema>;

export function budgetOf({ budget, precision }: { budget?: number; precision?: number }): number {
  return budget ?? (precision === undefined ? DEFAULT_BUDGET : DEFAULT_BUDGET_WITH_PRECISION);
}
