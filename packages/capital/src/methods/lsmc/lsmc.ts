import { stepwisePolynomial } from '@tailgrid/learning';
import type { CapitalModel } from '../../models/model.ts';
import type { Method } from '../method.ts';
import { type ProxyBudget, proxyBudget } from '../shared/proxy-budget.ts';
import { fitAndFinish, fitStep, PROXY_TASKS, valuedDesign } from '../shared/proxy-steps.ts';
import type { Lsmc } from './settings.ts';

const MOST_TERMS = 100;
const LEAST_POINTS_A_FACTOR = 20;

const fit = fitStep('lsmc', ({ points, means: values }, request) => {
  const { degree, criterion } = request.method.lsmc as Lsmc;
  return stepwisePolynomial({ points, values }, { mostDegree: degree, mostTerms: MOST_TERMS, criterion });
});

function budgetOf({ budget }: Lsmc, model: CapitalModel): ProxyBudget {
  return proxyBudget(model, budget, 2 * LEAST_POINTS_A_FACTOR * model.factors.length);
}

/** Least-squares Monte Carlo: each point gets one antithetic pair, and the regression averages the noise away. */
export const lsmc: Method<Lsmc> = {
  tasks: [...PROXY_TASKS, fit],

  mostProjections(settings, { model }) {
    budgetOf(settings, model);
    return settings.budget;
  },

  async run(settings, context) {
    const budget = budgetOf(settings, context.model);
    const secondaries = 2 * Math.ceil(Math.floor(budget.fitting / 2) / settings.points);
    const valued = await valuedDesign(context, Math.floor(budget.fitting / secondaries), secondaries);
    return fitAndFinish(context, fit, valued, { budget, tolerance: settings.tolerance });
  },
};
