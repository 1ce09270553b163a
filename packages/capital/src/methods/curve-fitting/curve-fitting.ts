import { fitPolynomial, monomialCount, monomialsUpTo, stepwisePolynomial } from '@tailgrid/learning';
import type { CapitalModel } from '../../models/model.ts';
import type { Method } from '../method.ts';
import { type ProxyBudget, pairedSecondaries, proxyBudget } from '../shared/proxy-budget.ts';
import { fitAndFinish, fitStep, PROXY_TASKS, valuedDesign } from '../shared/proxy-steps.ts';
import type { CurveFitting } from './settings.ts';

const POINTS = { least: 128, most: 768, perTerm: 3 };

/** With too few points for every term, as with many factors, the terms are chosen stepwise. */
const fit = fitStep('curve-fitting', ({ points, means: values }, request) => {
  const { degree } = request.method.curveFitting as CurveFitting;
  const dimensions = points[0].length;
  return monomialCount(dimensions, degree) * POINTS.perTerm <= points.length
    ? fitPolynomial(monomialsUpTo(dimensions, degree), { points, values })
    : stepwisePolynomial({ points, values }, { mostDegree: degree });
});

function planOf(settings: CurveFitting, model: CapitalModel): { points: number; budget: ProxyBudget } {
  const wanted = POINTS.perTerm * monomialCount(model.factors.length, settings.degree);
  const points = settings.points ?? Math.min(Math.max(wanted, POINTS.least), POINTS.most);
  return { points, budget: proxyBudget(model, settings.budget, 2 * points) };
}

/** A polynomial with all its cross terms, through a few precisely valued points. */
export const curveFitting: Method<CurveFitting> = {
  tasks: [...PROXY_TASKS, fit],

  mostProjections(settings, { model }) {
    planOf(settings, model);
    return settings.budget;
  },

  async run(settings, context) {
    const { points, budget } = planOf(settings, context.model);
    const valued = await valuedDesign(context, points, pairedSecondaries(budget.fitting, points));
    return fitAndFinish(context, fit, valued, { budget, tolerance: settings.tolerance });
  },
};
