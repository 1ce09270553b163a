import type { PrimarySet } from '@tailgrid/contracts';
import { exp, log, quantileRank } from '@tailgrid/numerics';
import { z } from 'zod';
import type { Allowance } from '../sampling/method.ts';
import { MOST_PRIMARIES, samplingFields, secondariesSchema } from '../sampling/settings.ts';

const USUAL = { primaries: 10_000, probability: 0.005 };
/** The primaries that are expected in the tail, however small the budget. */
const LEAST_TAIL = 4;
/** Even a tail of one needs a few more ranks to bound its quantile from above. */
const LEAST_ZONE = 9;

export function screeningFields(defaultBudget: number) {
  return {
    ...samplingFields(defaultBudget),
    primaries: z.int().min(10).max(MOST_PRIMARIES).optional(),
    sobol: z.boolean().default(false),
    screeningSecondaries: secondariesSchema,
  };
}

/** Of a method that draws a set of primaries, screens them with few secondaries, and revalues the worst with many. */
export interface ScreeningPlan {
  readonly primaries: PrimarySet;
  readonly antithetic: boolean;
  /** The quantile's, from 1. */
  readonly rank: number;
  /** How many of the worst are revalued: the quantile's is in their middle. */
  readonly revalued: number;
}

/** Primaries grow as the budget to the power 2/3, which balances outer error and inner bias (Gordy and Juneja 2010). */
export function screeningPlan(
  { primaries, sobol, antithetic }: { primaries?: number; sobol: boolean; antithetic: boolean },
  { projections, probability }: Allowance,
  usualBudget: number,
): ScreeningPlan {
  const scaled = USUAL.primaries * exp((2 / 3) * log(projections / usualBudget));
  const wanted = Math.max(scaled * Math.max(1, USUAL.probability / probability), LEAST_TAIL / probability, LEAST_ZONE);
  const count = primaries ?? Math.min(Math.round(wanted), MOST_PRIMARIES);
  const rank = quantileRank(probability, count);
  const revalued = Math.min(Math.max(2 * rank + 1, LEAST_ZONE), count);
  return { primaries: { count, sobol }, antithetic, rank, revalued };
}
