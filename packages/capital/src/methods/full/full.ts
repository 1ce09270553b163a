import type { PrimaryScenario, SecondaryPlan } from '@tailgrid/contracts';
import { harrellDavisWeights, quantileRank } from '@tailgrid/numerics';
import { attribute, attributionProjections } from '../../attribution.ts';
import { worstOf } from '../../nested/distribution.ts';
import { type CapitalEstimate, estimateCapital } from '../../nested/estimate.ts';
import { groupSizes } from '../../nested/groups.ts';
import { valueDrawnPrimaries } from '../../nested/rounds.ts';
import { primaryScenarios } from '../../nested/scenarios.ts';
import { projectionsToday, valueToday } from '../../nested/today.ts';
import type { Method, MethodContext, MethodFigures } from '../method.ts';
import type { FullMethod } from './settings.ts';

const SAMPLE_SIZE = 1000;

export function secondaryPlanOf({ secondaries, antithetic, sharedSecondaries }: FullMethod): SecondaryPlan {
  return { count: secondaries, antithetic, shared: sharedSecondaries };
}

/**
 * With shared secondaries, today's valuation takes the same ones, and much of its error cancels against the quantile's.
 * Otherwise it would be the largest error of all, so it gets a hundredth of the primaries' projections.
 */
function planToday(method: FullMethod): SecondaryPlan {
  const plan = secondaryPlanOf(method);
  const mayGrow = !plan.shared && groupSizes(plan).length === groupSizes({ ...plan, count: 2 * plan.count }).length;
  return mayGrow ? { ...plan, count: plan.count * Math.min(100, Math.ceil(method.primaries / 100)) } : plan;
}

/** Simulations within simulations: every primary is valued on as many secondaries. */
export const full: Method<FullMethod> = {
  tasks: [],
  mostProjections(method, { request, model }) {
    const attribution = request.attribution ? attributionProjections(model, request.level, method.secondaries) : 0;
    return method.primaries * method.secondaries + projectionsToday(model, planToday(method)) + attribution;
  },
  run,
};

async function run(method: FullMethod, { request, model, executor }: MethodContext): Promise<MethodFigures> {
  const { level, seed } = request;
  const { primaries: count, sobol, jackknife } = method;
  const { discountFactor } = model;
  const secondaries = secondaryPlanOf(method);

  const { ownFunds0, ownFunds0ByGroup, valuation } = await valueToday(model, planToday(method), executor);
  const basis = { level, discountFactor, ownFunds0, ownFunds0ByGroup, jackknife };
  const total = await valueDrawnPrimaries(model, { count, sobol, secondaries, basis }, executor);
  const estimate = estimateCapital(total);
  const { bounded: _, ...figures } = estimate;

  const factorsOf = primaryScenarios(model, seed, sobol);
  const scenario = (primary: number): PrimaryScenario => ({
    primary,
    ownFunds: total.ownFunds[primary],
    factors: factorsOf(primary),
  });
  const weights = harrellDavisWeights(1 - level, count);
  const rank = quantileRank(1 - level, count);
  const zone = worstOf(total)
    .slice(0, Math.max(rank, weights.length))
    .map(({ primary }) => scenario(primary));

  return {
    ...figures,
    ownFunds0,
    ownFunds1: total.ownFunds,
    tail: zone.slice(0, rank),
    sample: Array.from({ length: Math.min(count, SAMPLE_SIZE) }, (_, primary) => scenario(primary)),
    attribution: request.attribution
      ? await attribute(model, { level, scr: estimate.scr, ownFunds0, secondaries, zone, weights }, executor)
      : undefined,
    valuation,
    warnings: warningsOn(estimate, method, level),
  };
}

function warningsOn({ bounded, errors, interval }: CapitalEstimate, method: FullMethod, level: number): string[] {
  const warnings: string[] = [];
  if (method.primaries * (1 - level) < 1 - 1e-9) {
    warnings.push(
      'The primaries are too few to reach this level: the SCR is only the worst loss among them, and is not to be used.',
    );
  } else if (!bounded) {
    warnings.push('The primaries are too few to bound the quantile at this level: the interval is too narrow.');
  }
  if (groupSizes(secondaryPlanOf(method)).length === 1) {
    warnings.push('One draw of secondaries cannot measure the inner error: the interval leaves it out.');
  }
  if (errors.bias > (interval.high - interval.low) / 2 && errors.bias > 1e-9 * Math.abs(interval.high)) {
    warnings.push(
      'The bias from inner noise exceeds the margin of error, and its estimate is then too low: use more secondaries.',
    );
  }
  return warnings;
}
