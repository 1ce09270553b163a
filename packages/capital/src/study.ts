import { type CapitalResult, codecOf, type FundValuation } from '@tailgrid/contracts';
import { ComputationFailed, type Executor, type Study } from '@tailgrid/engine';
import { fullProjections, runFull } from './methods/full.ts';
import { modelNameOf, modelOf } from './models/index.ts';
import { nestedTask } from './nested/rounds.ts';
import { todayTask } from './nested/today.ts';
import { type CapitalRequest, capitalRequest, type FullMethod } from './request.ts';

/** The Solvency II capital requirement: own funds today, less the discounted quantile of own funds in a year. */
export const capital: Study<CapitalRequest, CapitalResult> = {
  name: 'capital',
  request: capitalRequest,
  result: codecOf('CapitalResult'),
  tasks: [todayTask, nestedTask],
  workUnit: 'projections',
  plannedWork: (request) => fullProjections(request, request.method.full as FullMethod, modelOf({ request })),

  async run(request, executor) {
    const model = modelOf({ request });
    const meter = metered(executor);
    const figures = await runFull(request, request.method.full as FullMethod, model, meter);
    const { scr, ownFunds0, interval, expectedShortfall } = figures;
    if (![scr, ownFunds0, expectedShortfall, interval?.low, interval?.high].every(Number.isFinite)) {
      throw new ComputationFailed(
        `the figures overflow: own funds ${ownFunds0}, SCR ${scr} from ${interval?.low} to ${interval?.high}`,
      );
    }
    return {
      ...figures,
      model: modelNameOf(request),
      method: 'full',
      projections: meter.projections,
      solvencyRatio: scr > 0 ? ownFunds0 / scr : undefined,
      warnings: [...model.warnings, ...figures.warnings, ...leakageWarnings(figures.valuation)],
    };
  },
};

/** Counts the projections of every round, so that no method can leave any out. */
function metered(executor: Executor<CapitalRequest>): Executor<CapitalRequest> & { projections: number } {
  return {
    projections: 0,
    run(task, round) {
      for (let batch = 0; batch < round.batches; batch++) this.projections += round.workAt(batch);
      return executor.run(task, round);
    },
  };
}

function leakageWarnings(valuation: FundValuation | undefined): string[] {
  if (valuation?.leakageStandardError === undefined) return [];
  const { leakage, leakageStandardError, bestEstimate } = valuation;
  if (Math.abs(leakage) <= 3 * leakageStandardError + 1e-9 * bestEstimate) return [];
  return [
    "Today's valuation leaks by more than three standard errors, as 3 sound runs in 1,000 do: check with more secondaries.",
  ];
}
