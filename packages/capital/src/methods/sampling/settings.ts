import { z } from 'zod';
import { MOST_PROJECTIONS } from '../budget.ts';

/** The study's own thread ranks them between rounds. */
export const MOST_PRIMARIES = 100_000;
/** Two antithetic pairs: the fewest that show a spread. */
export const LEAST_SECONDARIES = 4;
const MOST_SECONDARIES = 10_000_000;

export const secondariesSchema = z.int().min(LEAST_SECONDARIES).max(MOST_SECONDARIES).multipleOf(2).optional();

export function samplingFields(defaultBudget: number) {
  return {
    budget: z.int().min(1).max(MOST_PROJECTIONS).default(defaultBudget),
    antithetic: z.boolean().default(true),
  };
}

/** The even number of secondaries that these projections pay for, within the limits. */
export function secondariesFor(projections: number): number {
  return Math.min(Math.max(2 * Math.floor(projections / 2), LEAST_SECONDARIES), MOST_SECONDARIES);
}

/** Refuses each of `keys` that is given, since nothing would read it. */
export function refuseUnused<Settings>(
  settings: Settings,
  keys: readonly (keyof Settings & string)[],
  reason: string,
  context: z.RefinementCtx,
): void {
  for (const key of keys) {
    if (settings[key] !== undefined) context.addIssue({ code: 'custom', path: [key], message: `has no use ${reason}` });
  }
}
