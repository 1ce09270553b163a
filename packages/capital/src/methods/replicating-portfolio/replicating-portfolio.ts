import type { Portfolio } from '@tailgrid/contracts';
import type { Moments, Rows } from '@tailgrid/numerics';
import type { CapitalModel } from '../../models/model.ts';
import type { Method } from '../method.ts';
import { type ProxyBudget, pairedSecondaries, proxyBudget } from '../shared/proxy-budget.ts';
import { pointsOf, valuedPoints } from '../shared/proxy-design.ts';
import { designOn, fitAndFinish, PROXY_TASKS } from '../shared/proxy-steps.ts';
import type { ReplicatingPortfolioMethod } from './settings.ts';
import { adverseStep, replicateStep } from './steps.ts';

/** In each of the two stages. */
const POINTS = { most: 1024, leastPerFactor: 20 };
/** Of the fitting projections. The rest go to the adverse points. */
const WIDE_SHARE = 1 / 3;

function budgetOf({ budget }: ReplicatingPortfolioMethod, model: CapitalModel): ProxyBudget {
  return proxyBudget(model, budget, (2 * POINTS.leastPerFactor * model.factors.length) / WIDE_SHARE);
}

/** A portfolio of simple instruments, fitted to own funds at one year on wide-spread points and then on adverse ones. */
export const replicatingPortfolio: Method<ReplicatingPortfolioMethod> = {
  tasks: [...PROXY_TASKS, adverseStep, replicateStep],

  mostProjections(settings, { model }) {
    budgetOf(settings, model);
    return settings.budget;
  },

  async run(settings, context) {
    const { model, executor, valuer } = context;
    const budget = budgetOf(settings, model);
    const wideSecondaries = 2 * Math.ceil((WIDE_SHARE * budget.fitting) / 2 / POINTS.most);
    const count = Math.floor((WIDE_SHARE * budget.fitting) / wideSecondaries);
    const value = (label: string, points: Rows, secondaries: number): Promise<Moments[]> =>
      valuer.value({ label, points, secondaries, antithetic: true });

    const wide = await designOn(context, count, 'sobol');
    const wideValues = await value('valuing the wide-spread points', wide, wideSecondaries);
    const chosen = await adverseStep.runOn(
      executor,
      { label: 'choosing adverse points' },
      valuedPoints(wide, wideValues),
    );
    const adverse = pointsOf(model, chosen.draws);
    const adverseSecondaries = pairedSecondaries(budget.fitting - count * wideSecondaries, count);
    const adverseValues = await value('valuing the adverse points', adverse, adverseSecondaries);

    const valued = valuedPoints([...wide, ...adverse], [...wideValues, ...adverseValues]);
    const figures = await fitAndFinish(context, replicateStep, valued, { budget, tolerance: settings.tolerance });
    return {
      ...figures,
      warnings: [...(figures.warnings ?? []), ...warningsOn(figures.proxy?.portfolio as Portfolio)],
    };
  },
};

function warningsOn({ holdings }: Portfolio): string[] {
  const names = new Set(holdings.filter(({ weights }) => weights.length > 0).map(({ underlying }) => underlying));
  if (names.size === 0) return [];
  return [`Some holdings are written on risk factors themselves, and no market trades them: ${[...names].join(', ')}.`];
}
