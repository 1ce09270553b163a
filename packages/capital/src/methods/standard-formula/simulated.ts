import type { SecondaryPlan } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import type { SimulatedResponse } from '../../models/model.ts';
import { balancedHalves, groupSizes, meanOver } from '../../nested/groups.ts';
import type { MethodContext } from '../method.ts';
import type { Losses } from './modules.ts';
import { lossesByGroup } from './revaluation.ts';
import { FEWEST_SECONDARIES, type StandardFormulaMethod } from './settings.ts';
import { POLICY_SHOCKS, SHOCK_NAMES, type ShockName } from './shocks.ts';

/** Only the sign of a group's loss is wanted, and that takes fewer secondaries than its size. */
const SECONDARIES_PER_SCREENING_PAIR = 32;

export interface MeasuredLosses {
  readonly losses: Losses;
  /** The same again on two halves of the secondaries, for every balanced way of halving them. `weight` is a's share. */
  readonly halves: readonly { readonly a: Losses; readonly b: Losses; readonly weight: number }[];
  readonly policyGroups: readonly (readonly number[])[];
  /** For each shock to policies, those of the groups that it was applied to. */
  readonly shocked: ReadonlyMap<string, readonly (readonly number[])[]>;
}

export function secondaryPlanOf({ secondaries, antithetic }: StandardFormulaMethod): SecondaryPlan {
  return { count: secondaries, antithetic, shared: true };
}

/** On secondaries of its own: a group picked for its bad luck would otherwise count that luck as a loss. */
function screeningPlanOf({ secondaries, antithetic }: StandardFormulaMethod): SecondaryPlan {
  const count = Math.max(FEWEST_SECONDARIES, 2 * Math.ceil(secondaries / SECONDARIES_PER_SCREENING_PAIR));
  return { count, antithetic, shared: false };
}

export function projectionsForShocks(method: StandardFormulaMethod, response: SimulatedResponse): number {
  const screenings = POLICY_SHOCKS.length * response.policyGroups(method.policyGroups).length;
  return (1 + screenings) * screeningPlanOf(method).count + (1 + SHOCK_NAMES.length) * method.secondaries;
}

export async function simulateLosses(
  method: StandardFormulaMethod,
  response: SimulatedResponse,
  context: MethodContext,
): Promise<MeasuredLosses> {
  const policyGroups = response.policyGroups(method.policyGroups);
  const shocked = await groupsThatLose(policyGroups, screeningPlanOf(method), context);
  const secondaries = secondaryPlanOf(method);
  const scenarios = SHOCK_NAMES.map((shock) => ({ shock, cohorts: shocked.get(shock)?.flat() ?? [] }));
  const byGroup = await lossesByGroup({ label: 'valuing the shocks', scenarios, secondaries }, context);

  const lossesOn = (someSizes: readonly number[]): Losses => {
    const meanOf = meanOver(someSizes);
    // A shock that reaches no policy differs from none only by rounding.
    const lossOf = (name: ShockName, i: number): number => (shocked.get(name)?.length === 0 ? 0 : meanOf(byGroup[i]));
    return Object.fromEntries(SHOCK_NAMES.map((name, i) => [name, lossOf(name, i)]));
  };
  const sizes = groupSizes(secondaries);
  const halves = balancedHalves(sizes).map(([a, b]) => ({
    a: lossesOn(a),
    b: lossesOn(b),
    weight: sum(a) / sum(sizes),
  }));
  return { losses: lossesOn(sizes), halves, policyGroups, shocked };
}

/** Tries each shock on each group alone. Otherwise gains on some policies would hide the losses on others. */
async function groupsThatLose(
  policyGroups: readonly (readonly number[])[],
  secondaries: SecondaryPlan,
  context: MethodContext,
): Promise<MeasuredLosses['shocked']> {
  const scenarios = POLICY_SHOCKS.flatMap((shock) => policyGroups.map((cohorts) => ({ shock, cohorts })));
  const label = 'finding the policies that each shock hurts';
  const byGroup = await lossesByGroup({ label, scenarios, secondaries }, context);
  const meanOf = meanOver(groupSizes(secondaries));
  const losing = scenarios.filter((_, i) => meanOf(byGroup[i]) > 0);
  return new Map(
    POLICY_SHOCKS.map((name) => [name, losing.filter(({ shock }) => shock === name).map(({ cohorts }) => cohorts)]),
  );
}
