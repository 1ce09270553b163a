import { type Moments, pooled, type Rows } from '@tailgrid/numerics';
import type { CapitalModel } from '../../models/model.ts';
import type { Method, MethodContext, MethodFigures } from '../method.ts';
import { type ProxyBudget, pairedSecondaries, proxyBudget } from '../shared/proxy-budget.ts';
import { pointsOf, valuedPoints } from '../shared/proxy-design.ts';
import { designOn, fitAndFinish, PROXY_TASKS } from '../shared/proxy-steps.ts';
import { allot } from './allot.ts';
import type { KrigingSettings } from './settings.ts';
import { addedPoints, choosePoints, fitKriging, weighPoints } from './steps.ts';

const POINTS = { least: 32, most: 200, perFactor: 16 };
/** The first two stages have half of the projections for fitting, and each of their points at least two pairs. */
const SHARE_OF_FIRST_STAGES = 0.5;
const LEAST_SECONDARIES = 4;

/** Stochastic kriging in three stages, after Liu and Staum (2010). */
export const kriging: Method<KrigingSettings> = {
  tasks: [...PROXY_TASKS, choosePoints, weighPoints, fitKriging],
  mostProjections(settings, { model }) {
    planOf(settings, model);
    return settings.budget;
  },
  run,
};

function planOf(
  settings: KrigingSettings,
  model: CapitalModel,
): { first: number; secondaries: number; budget: ProxyBudget } {
  const first =
    settings.points ?? Math.min(Math.max(POINTS.perFactor * model.factors.length, POINTS.least), POINTS.most);
  const points = first + addedPoints(first);
  const budget = proxyBudget(model, settings.budget, (LEAST_SECONDARIES * points) / SHARE_OF_FIRST_STAGES);
  return { first, secondaries: pairedSecondaries(SHARE_OF_FIRST_STAGES * budget.fitting, points), budget };
}

async function run(settings: KrigingSettings, context: MethodContext): Promise<MethodFigures> {
  const { model, executor, valuer } = context;
  const { first, secondaries, budget } = planOf(settings, model);
  const value = (label: string, points: Rows, each: number | number[]): Promise<Moments[]> =>
    valuer.value({ label, points, secondaries: each, antithetic: true });

  const points = [...(await designOn(context, first, 'latinHypercube'))];
  const values = await value('valuing the first points', points, secondaries);

  const chosen = await choosePoints.runOn(
    executor,
    { label: 'looking for the quantile' },
    valuedPoints(points, values),
  );
  points.push(...pointsOf(model, chosen.draws));
  values.push(...(await value('valuing points near the quantile', points.slice(first), secondaries)));

  const valued = valuedPoints(points, values);
  const { stakes } = await weighPoints.runOn(executor, { label: 'allotting the rest of the budget' }, valued);
  const pairs = allot(stakes, valued.counts, Math.floor((budget.fitting - secondaries * points.length) / 2));
  const favoured = [...points.keys()].filter((i) => pairs[i] > 0);
  if (favoured.length > 0) {
    const further = await value(
      'refining the points that matter',
      favoured.map((i) => points[i]),
      favoured.map((i) => 2 * pairs[i]),
    );
    for (const [place, i] of favoured.entries()) values[i] = pooled(values[i], further[place]);
  }

  return fitAndFinish(context, fitKriging, valuedPoints(points, values), { budget, tolerance: settings.tolerance });
}
