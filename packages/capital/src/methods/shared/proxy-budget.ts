import { InvalidInput, type SecondaryPlan } from '@tailgrid/contracts';
import { z } from 'zod';
import type { CapitalModel } from '../../models/model.ts';
import { projectionsToday } from '../../nested/today.ts';
import { PROBES } from './proxy-survey.ts';

const MOST_BUDGET = 1e9;
/** Large, since the noise of each goes straight into the interval. */
const VALIDATION_SHARE = 0.25;
const TODAY_SHARE = 0.2;
/** Two antithetic pairs at each point, so that its noise can be measured. */
const LEAST_VALIDATION = 4 * PROBES;

/** The settings that every proxy method has. `tolerance` is the error that validation allows, over the SCR. */
export function proxyFields(defaultBudget: number) {
  return {
    budget: z.int().min(1).max(MOST_BUDGET).default(defaultBudget),
    tolerance: z.number().positive().max(1).default(0.02),
  };
}

/** In projections. */
export interface ProxyBudget {
  readonly fitting: number;
  readonly validation: number;
  readonly today: SecondaryPlan;
}

/** Refuses a budget that would leave less than `leastFitting` for the fit, or too little to validate it. */
export function proxyBudget(model: CapitalModel, budget: number, leastFitting: number): ProxyBudget {
  const todayShare = 'ownFunds' in model.today ? 0 : TODAY_SHARE;
  const fittingShare = 1 - VALIDATION_SHARE - todayShare;
  // One projection is kept back for today's valuation without volatility.
  const least = Math.ceil(Math.max(LEAST_VALIDATION / VALIDATION_SHARE, (leastFitting + 1) / fittingShare));
  if (budget < least) {
    const message = `must be at least ${least} to fit and validate this proxy on this model, got ${budget}`;
    throw new InvalidInput({ field: 'method.budget', message });
  }
  const validation = Math.floor(VALIDATION_SHARE * budget);
  const today = { count: pairedSecondaries(todayShare * budget, 1), antithetic: true, shared: false };
  return { fitting: budget - validation - projectionsToday(model, today), validation, today };
}

/** The most secondaries, in antithetic pairs, that each of so many points can have. */
export function pairedSecondaries(projections: number, points: number): number {
  return 2 * Math.floor(projections / points / 2);
}
