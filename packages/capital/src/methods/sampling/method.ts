import { type ErrorSources, InvalidInput, type SecondaryPlan } from '@tailgrid/contracts';
import { inQuadrature } from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../../confidence.ts';
import type { CapitalModel } from '../../models/model.ts';
import { projectionsToday, type Today, valueToday } from '../../nested/today.ts';
import { MOST_PROJECTIONS } from '../budget.ts';
import type { Method, MethodContext, MethodFigures } from '../method.ts';
import { secondariesFor } from './settings.ts';

const SHARE_FOR_TODAY = 0.15;

/** What a plan is made from. */
export interface Allowance {
  /** What today's valuation leaves of the budget. */
  readonly projections: number;
  /** One minus the study's level. */
  readonly probability: number;
  readonly factors: number;
}

/** All in own funds at one year. */
export interface TailEstimate {
  readonly quantile: number;
  readonly tailMean: number;
  /** The confidence interval on the quantile. */
  readonly low: number;
  readonly high: number;
  readonly errors: ErrorSources;
}

export interface Sampled extends Pick<MethodFigures, 'tail' | 'warnings' | 'screening' | 'splitting' | 'multilevel'> {
  readonly estimate: TailEstimate;
}

export interface Sampler<Settings, Plan> extends Pick<Method<Settings>, 'tasks'> {
  /** Gives nothing if the allowance is too small. */
  plan(settings: Settings, allowance: Allowance): Plan | undefined;
  sample(plan: Plan, context: MethodContext): Promise<Sampled>;
}

/** Makes a method of a way to find the tail: it shares out the budget, values today's own funds and gives the SCR. */
export function samplingMethod<Settings extends { readonly budget: number }, Plan>(
  sampler: Sampler<Settings, Plan>,
): Method<Settings> {
  const planOf = (settings: Settings, { request, model }: Pick<MethodContext, 'request' | 'model'>): Plan => {
    const planWith = (budget: number): Plan | undefined => {
      const projections = budget - projectionsToday(model, secondariesToday(budget));
      const allowance = { projections, probability: 1 - request.level, factors: model.factors.length };
      return projections > 0 ? sampler.plan(settings, allowance) : undefined;
    };
    return planWith(settings.budget) ?? refuse(settings.budget, (budget) => planWith(budget) !== undefined);
  };
  return {
    tasks: sampler.tasks,
    mostProjections(settings, problem) {
      planOf(settings, problem);
      return settings.budget;
    },
    async run(settings, context) {
      const today = await valueToday(context.model, secondariesToday(settings.budget), context.executor);
      const { estimate, ...diagnostics } = await sampler.sample(planOf(settings, context), context);
      return { ...capitalOf(estimate, today, context.model), ...diagnostics };
    },
  };
}

function secondariesToday(budget: number): SecondaryPlan {
  return { count: secondariesFor(SHARE_FOR_TODAY * budget), antithetic: true, shared: false };
}

function refuse(budget: number, suffices: (budget: number) => boolean): never {
  let [short, enough] = [budget, budget];
  while (!suffices(enough)) {
    if (enough === MOST_PROJECTIONS)
      throw new InvalidInput({ path: ['method'], message: 'no budget is enough for these settings at this level' });
    [short, enough] = [enough, Math.min(2 * enough, MOST_PROJECTIONS)];
  }
  while (enough - short > 1) {
    const middle = Math.floor((short + enough) / 2);
    if (suffices(middle)) enough = middle;
    else short = middle;
  }
  throw new InvalidInput({ path: ['method', 'budget'], message: `must be at least ${enough} here, got ${budget}` });
}

function capitalOf(estimate: TailEstimate, today: Today, { discountFactor }: CapitalModel): MethodFigures {
  const { quantile, tailMean, low, high, errors } = estimate;
  const { ownFunds0, standardError, valuation } = today;
  const scr = ownFunds0 - discountFactor * quantile;
  const margin = (gap: number): number =>
    inQuadrature(discountFactor * Math.max(0, gap), CRITICAL_VALUE * standardError);
  return {
    scr,
    interval: { low: scr - margin(high - quantile), high: scr + margin(quantile - low), confidence: CONFIDENCE },
    ownFunds0,
    quantile,
    expectedShortfall: ownFunds0 - discountFactor * Math.min(tailMean, quantile),
    errors: {
      outer: discountFactor * errors.outer,
      inner: inQuadrature(discountFactor * errors.inner, standardError),
      bias: discountFactor * errors.bias,
    },
    valuation,
  };
}
