import { failedChecks } from '@tailgrid/alm';
import { type CapitalResult, codecOf } from '@tailgrid/contracts';
import { ComputationFailed, type Study } from '@tailgrid/engine';
import { withCompression } from './compression/index.ts';
import { MeteredExecutor } from './methods/budget.ts';
import { METHODS, methodOf } from './methods/index.ts';
import { modelNameOf, modelOf } from './models/index.ts';
import { FreshValuer, freshTask } from './nested/fresh.ts';
import { nestedTask } from './nested/rounds.ts';
import { todayTask } from './nested/today.ts';
import { replayStep } from './replay.ts';
import { type CapitalRequest, capitalRequest } from './request.ts';

const study: Study<CapitalRequest, CapitalResult> = {
  name: 'capital',
  request: capitalRequest,
  result: codecOf('CapitalResult'),
  tasks: [
    todayTask,
    nestedTask,
    freshTask,
    replayStep,
    ...new Set(Object.values(METHODS).flatMap(({ tasks }) => tasks)),
  ],
  workUnit: 'projections',

  plannedWork(request) {
    const { method, settings } = methodOf(request);
    return method.mostProjections(settings, { request, model: modelOf({ request }) });
  },

  modelNeeded: ({ model: { user } }) => user && { name: user.name, hash: user.hash },

  async run(request, unmetered) {
    const model = modelOf({ request });
    const { name, method, settings } = methodOf(request);
    const executor = new MeteredExecutor(unmetered, method.mostProjections(settings, { request, model }));
    const figures = await method.run(settings, { request, model, executor, valuer: new FreshValuer(model, executor) });
    const { scr, ownFunds0, interval, expectedShortfall, valuation, attribution } = figures;
    if (![scr, ownFunds0, expectedShortfall ?? 0, interval?.low ?? 0, interval?.high ?? 0].every(Number.isFinite)) {
      throw new ComputationFailed(
        `the figures overflow: own funds ${ownFunds0}, SCR ${scr} from ${interval?.low} to ${interval?.high}`,
      );
    }

    const warnings = [
      ...model.warnings,
      ...((!figures.standardFormula && model.riskWarnings) || []),
      ...(figures.warnings ?? []),
      ...(valuation ? failedChecks(valuation) : []),
    ];
    if (request.attribution && !attribution)
      warnings.push(`The method ${name} makes no attribution; the method full does.`);
    return {
      ownFunds1: [],
      tail: [],
      sample: [],
      ...figures,
      model: modelNameOf(request),
      method: name,
      level: request.level,
      discountFactor: model.discountFactor,
      factors: [...model.factors],
      projections: executor.spent,
      solvencyRatio: scr > 0 ? ownFunds0 / scr : undefined,
      warnings,
    };
  },
};

/** The Solvency II capital requirement: own funds today, less the discounted quantile of own funds in a year. */
export const capital: Study<CapitalRequest, CapitalResult> = withCompression(study);
