import { assetsOf, describeValuation, presentValuesOf, warningsOf } from '@tailgrid/alm';
import {
  codecOf,
  type EconomyFit,
  type FundValuation,
  type Span,
  type ValuationMoments,
  type ValuationResult,
} from '@tailgrid/contracts';
import type { Executor, Study } from '@tailgrid/engine';
import { pathBatches } from '@tailgrid/market';
import { fitWarnings } from '@tailgrid/market/economy';
import { capWarnings } from '@tailgrid/market/rates';
import { noMoments, standardError } from '@tailgrid/numerics';
import { noPaths, openingFor, pathsTask } from './paths.ts';
import { type ValuationRequest, valuationRequest } from './request.ts';
import { fitStep } from './scenarios/generated.ts';
import { sourceOf } from './scenarios/index.ts';

/** Of the assets. */
const MATERIAL_LEAKAGE = 0.005;

/** The fund today, on risk-neutral scenarios: its best estimate, its value in force and the cost of its guarantees. */
export const valuation: Study<ValuationRequest, ValuationResult> = {
  name: 'valuation',
  request: valuationRequest,
  result: codecOf('ValuationResult'),
  tasks: [pathsTask, fitStep],
  workUnit: 'projections',
  plannedWork: (request) => sourceOf(request).paths + 1,

  async run(request, executor) {
    const [opening, source] = [openingFor({ request }), sourceOf(request)];
    const fit = request.scenarios.generated && (await fitStep.runOn(executor, { label: 'calibrating' }, {}));
    const certain = await valueOn([undefined], 'valuing the certainty-equivalent path', executor);
    const total = await valueOn(pathBatches(source.paths), 'valuing the paths', executor, fit);

    const { ownFunds } = presentValuesOf((measure) => certain.means[measure]);
    const { bestEstimate, tax, valueInForce, cashFlows } = describeValuation(opening, certain, ownFunds);
    const fund = describeValuation(opening, total, ownFunds);
    fund.martingales = fund.martingales.filter(({ asset }) => source.simulates(asset));
    const errors = presentValuesOf((measure) => standardError(total, measure));
    return {
      ownFunds: presentValuesOf((measure) => total.means[measure]).ownFunds,
      fund,
      bestEstimateStandardError: errors.bestEstimate,
      taxStandardError: errors.tax,
      certaintyEquivalent: { bestEstimate, tax, ownFunds, valueInForce, cashFlows },
      sample: total.sample,
      fit,
      warnings: [
        ...(fit ? fitWarnings(fit) : []),
        ...capWarnings(total.cappedPaths, source.paths),
        ...warningsOf(opening),
        ...source.warningsOn(fund, opening),
        ...imprecision(fund),
      ],
    };
  },
};

function valueOn(
  batches: readonly (Span | undefined)[],
  label: string,
  executor: Executor<ValuationRequest>,
  fit?: EconomyFit,
): Promise<ValuationMoments> {
  const sizes = batches.map((paths) => (paths ? paths.end - paths.first : 1));
  return executor.run(pathsTask, {
    label,
    batches: batches.length,
    initial: { ...noMoments(0), sample: noPaths(), cappedPaths: 0 },
    batchAt: (index) => ({ paths: batches[index], fit }),
    workAt: (index) => sizes[index],
  });
}

/** The leakage test passes the more easily the fewer the paths, so a pass alone does not make the figures good. */
function imprecision(fund: FundValuation): string[] {
  if (fund.leakageStandardError === undefined) return ['One draw cannot measure the error of the simulation.'];
  const share = fund.leakageStandardError / assetsOf(fund);
  if (!(share > MATERIAL_LEAKAGE)) return [];
  return [
    `The standard error of the leakage is ${(100 * share).toFixed(1)}% of the assets, so its test says little: use more paths.`,
  ];
}
