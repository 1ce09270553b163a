import type { Method, MethodContext } from '../method.ts';
import { type Allowance, type Sampled, samplingMethod } from '../sampling/method.ts';
import { secondariesFor } from '../sampling/settings.ts';
import { estimateScreened } from '../screening/estimate.ts';
import { type ScreeningPlan, screeningPlan } from '../screening/plan.ts';
import { Screen } from '../screening/screen.ts';
import { allocateSequentially, revalueWorst } from '../screening/stages.ts';
import { SEQUENTIAL_BUDGET, type SequentialMethod } from './settings.ts';

/** Of the budget. A third is the default. */
const SHARE_FOR_SCREENING = { usual: 1 / 3, most: 2 / 3 };
/** Of what screening leaves. Allocation serves the quantile alone, and would leave the tail's mean rough and too low. */
const SHARE_FOR_THE_TAIL = 0.15;

interface Plan extends ScreeningPlan {
  readonly screeningSecondaries: number;
}

/** Sequential allocation (Broadie, Du and Moallemi 2011). */
export const sequential: Method<SequentialMethod> = samplingMethod({ tasks: [], plan, sample });

function plan(method: SequentialMethod, allowance: Allowance): Plan | undefined {
  const screening = screeningPlan(method, allowance, SEQUENTIAL_BUDGET);
  const perPrimary = allowance.projections / screening.primaries.count;
  const { screeningSecondaries = secondariesFor(SHARE_FOR_SCREENING.usual * perPrimary) } = method;
  return screeningSecondaries <= SHARE_FOR_SCREENING.most * perPrimary
    ? { ...screening, screeningSecondaries }
    : undefined;
}

async function sample(plan: Plan, context: MethodContext): Promise<Sampled> {
  const { count } = plan.primaries;
  const screen = new Screen(plan, [...new Array(count).keys()], context);
  await screen.extendTo(count, plan.screeningSecondaries);
  await allocateSequentially(screen, SHARE_FOR_THE_TAIL * screen.remaining);
  await revalueWorst(screen);
  return estimateScreened(screen, { settled: true }, context);
}
