import type { SecondaryPlan } from '@tailgrid/contracts';
import type { Secondaries } from '@tailgrid/market';
import { fillNormals, Sobol, weightedSum } from '@tailgrid/numerics';
import type { CapitalModel } from '../models/model.ts';

export { loadInTurn, type Secondaries } from '@tailgrid/market';

/** Each use of the seed has a stream of its own. Changing a number changes every result. */
export const PURPOSE = {
  primaries: 0,
  sobolScramble: 1,
  sharedSecondaries: 2,
  ownSecondaries: 3,
  todaysSecondaries: 4,
  freshSecondaries: 5,
  proxyDesign: 10,
  krigingCandidates: 11,
  autoPilot: 40,
  autoSearch: 41,
  autoScreening: 42,
  autoPicks: 43,
  forestDesign: 20,
  forestTrees: 21,
  splittingParents: 22,
  splittingMoves: 23,
  adversePoints: 30,
  modelProbe: 50,
  compressionTrial: 60,
} as const;

/** The model's risk factors, from independent standard normals. */
export function correlated({ correlationRoot }: CapitalModel, draws: readonly number[]): number[] {
  return correlationRoot ? correlationRoot.map((row) => weightedSum(row, draws)) : [...draws];
}

/** A primary's correlated risk factors, from its index. */
export function primaryScenarios(model: CapitalModel, seed: number, sobol: boolean): (primary: number) => number[] {
  const drawsOf = primaryDraws(model, seed, sobol);
  return (primary) => correlated(model, drawsOf(primary));
}

/** A primary's independent standard normals, from its index. Every method sees the same primaries for one seed. */
export function primaryDraws({ factors }: CapitalModel, seed: number, sobol: boolean): (primary: number) => number[] {
  const sequence = sobol ? new Sobol(factors.length, { seed, purpose: PURPOSE.sobolScramble, owner: 0 }) : undefined;
  const draws = new Float64Array(factors.length);
  return (primary) => {
    if (sequence) return sequence.normalsAt(primary);
    fillNormals({ seed, purpose: PURPOSE.primaries, owner: 0 }, primary, draws.length, draws);
    return [...draws];
  };
}

/** Whose secondaries they are, where they are not shared. */
export type Valuation = 'today' | number;

export function secondariesOf(
  model: CapitalModel,
  seed: number,
  plan: SecondaryPlan,
  valuation: Valuation,
): Secondaries {
  const own =
    valuation === 'today'
      ? { purpose: PURPOSE.todaysSecondaries, owner: 0 }
      : { purpose: PURPOSE.ownSecondaries, owner: valuation };
  const stream = { seed, ...(plan.shared ? { purpose: PURPOSE.sharedSecondaries, owner: 0 } : own) };
  return { stream, antithetic: plan.antithetic, shocksEach: model.shocksPerProjection };
}
