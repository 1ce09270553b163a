import { codecOf, type NormRanking, type PrimaryList, type PrimarySet, type SecondaryPlan } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import { normalQuantile, sum } from '@tailgrid/numerics';
import { valueChosenPrimaries } from '../../nested/rounds.ts';
import { correlated } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import type { Method, MethodContext } from '../method.ts';
import { lowest } from '../sampling/lowest.ts';
import { type Allowance, type Sampled, samplingMethod } from '../sampling/method.ts';
import { secondariesFor } from '../sampling/settings.ts';
import { estimateScreened } from '../screening/estimate.ts';
import { type ScreeningPlan, screeningPlan } from '../screening/plan.ts';
import { drawsOfAll } from '../screening/primaries.ts';
import { Screen } from '../screening/screen.ts';
import { allocateSequentially, revalueWorst, widen } from '../screening/stages.ts';
import { ACCELERATOR_BUDGET, type AcceleratorMethod } from './settings.ts';

/** Of the budget, at most. At the usual budget, each primary that is revalued gets 1,000 secondaries. */
const SHARE_FOR = { sensitivities: 0.02, oneBlock: 0.35, revaluation: 0.2525 };
/** By default, screening every primary would cost this many budgets. */
const COST_OF_SCREENING_ALL = 1.25;
const BLOCKS = 10;
/** Of the largest sensitivity. A factor that is idle alone may still hurt together with another. */
const LEAST_WEIGHT = 0.1;

interface Plan extends ScreeningPlan {
  readonly forSensitivities: SecondaryPlan;
  readonly block: number;
  readonly screeningSecondaries: number;
  readonly revaluation: number;
}

const rankByNorm: Step<CapitalRequest, NormRanking, PrimaryList> = step({
  name: 'norm-ranking',
  input: codecOf('NormRanking'),
  output: codecOf('PrimaryList'),
  compute({ primaries, weights }, workspace) {
    const squaredNorm = (draws: number[]): number => sum(draws.map((draw, i) => weights[i] * draw * draw));
    return { primaries: lowest(drawsOfAll(primaries as PrimarySet, workspace).map((draws) => -squaredNorm(draws))) };
  },
});

/** The accelerator of Devineau and Loisel (2009): the worst primaries lie at the edge of the cloud. */
export const accelerator: Method<AcceleratorMethod> = samplingMethod({ tasks: [rankByNorm], plan, sample });

function plan(method: AcceleratorMethod, allowance: Allowance): Plan | undefined {
  const { projections, factors } = allowance;
  const screening = screeningPlan(method, allowance, ACCELERATOR_BUDGET);
  const { primaries, revalued, antithetic } = screening;
  const block = Math.max(method.block ?? Math.ceil(primaries.count / BLOCKS), revalued);
  const perPrimary = Math.min(
    (COST_OF_SCREENING_ALL * projections) / primaries.count,
    (SHARE_FOR.oneBlock * projections) / block,
  );
  const {
    screeningSecondaries = secondariesFor(perPrimary),
    secondaries = secondariesFor((SHARE_FOR.revaluation * projections) / revalued),
  } = method;
  const shocks = 2 * factors + 1;
  const count = secondariesFor((SHARE_FOR.sensitivities * projections) / shocks);
  const revaluation = revalued * secondaries;
  const least = shocks * count + Math.min(block, primaries.count) * screeningSecondaries + revaluation;
  if (least > projections) return undefined;
  const forSensitivities = { count, antithetic, shared: true };
  return { ...screening, forSensitivities, block, screeningSecondaries, revaluation };
}

async function sample(plan: Plan, context: MethodContext): Promise<Sampled> {
  const { primaries, block, revaluation } = plan;
  const sensitivities = await sensitivitiesOf(plan.forSensitivities, context);
  const weights = sensitivities.map((one) => Math.max(one, LEAST_WEIGHT * Math.max(...sensitivities)));
  const order = await rankByNorm.runOn(context.executor, { label: 'ranking primaries' }, { primaries, weights });

  const screen = new Screen(plan, order.primaries, context);
  const settled = await widen(screen, {
    first: block,
    secondaries: plan.screeningSecondaries,
    reserve: revaluation,
    sizeFor: (tailDepth) => (Math.ceil(tailDepth / block) + 1) * block,
  });
  await allocateSequentially(screen, revaluation);
  await revalueWorst(screen, revaluation);
  return estimateScreened(screen, { settled, sensitivities, psi: screen.tailDepth() / plan.rank }, context);
}

/** The larger change in own funds, per standard deviation, when one draw alone goes as far as the tail either way. */
async function sensitivitiesOf(secondaries: SecondaryPlan, context: MethodContext): Promise<number[]> {
  const { model, request, executor } = context;
  const shock = Math.max(1, normalQuantile(request.level));
  const along = (axis: number, size: number): number[] =>
    correlated(
      model,
      model.factors.map((_, i) => (i === axis ? size : 0)),
    );
  const points = [along(0, 0), ...model.factors.flatMap((_, axis) => [along(axis, -shock), along(axis, shock)])];
  const label = 'measuring sensitivities';
  const [central, ...shocked] = await valueChosenPrimaries(model, { label, points, secondaries }, executor);
  const changes = shocked.map((ownFunds) => Math.abs(ownFunds - central) / shock);
  return model.factors.map((_, axis) => Math.max(changes[2 * axis], changes[2 * axis + 1]));
}
