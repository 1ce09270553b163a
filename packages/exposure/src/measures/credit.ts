import type { ExposureWrongWay } from '@tailgrid/contracts';
import { exp, expm1, normalQuantile } from '@tailgrid/numerics';
import { type Credit, hazardTo, survivalTo } from '../book/credit.ts';

/**
 * For each time, the LGD times the chance that a party defaults since the time before. With `rival`, only if that
 * other party has not defaulted first; the two are independent.
 */
export function lossWeights(times: readonly number[], party: Credit, rival?: Credit): number[] {
  const others = rival ? [rival] : [];
  return times.map((time, i) => {
    const from = times[i - 1] ?? 0;
    const [own, other = 0] = [party, ...others].map((credit) => hazardTo(credit, time) - hazardTo(credit, from));
    const alive = survivalTo(party, from) * (rival ? survivalTo(rival, from) : 1);
    return own > 0 ? party.lgd * alive * (own / (own + other)) * -expm1(-own - other) : 0;
  });
}

/** A netting set at one time, on every path. */
export type Paths = Readonly<Record<'value' | 'exposure' | 'deflator', Float64Array>>;

/** The normal score of each rank. */
export const scoresOf = (paths: number): Float64Array =>
  Float64Array.from({ length: paths }, (_, i) => normalQuantile((i + 0.5) / paths));

/** By the normal score of a set's value: how much likelier that is at a default than otherwise, up to a constant. */
export function copulaWeightOf(correlation: number, defaultChance: number): (score: number) => number {
  const centre = -correlation * normalQuantile(Math.min(Math.max(defaultChance, 1e-15), 1 - 1e-15));
  const variance = 1 - correlation * correlation;
  return (score) => exp((score * score - ((score - centre) * (score - centre)) / variance) / 2);
}

/** Reweights the paths by a Gaussian copula between the set's value and the time of default. */
export function givenDefault(
  { value, exposure, deflator }: Paths,
  scores: Float64Array,
  { correlation, defaultChance, level }: Record<'correlation' | 'defaultChance' | 'level', number>,
): Omit<ExposureWrongWay, 'nettingSet' | 'time'> {
  const weightOf = copulaWeightOf(correlation, defaultChance);
  const ordered = (by: Float64Array): Uint32Array =>
    new Uint32Array(by.length).map((_, i) => i).sort((a, b) => by[a] - by[b] || a - b);
  const weights = new Float64Array(value.length);
  let [total, squares, ee, discountedEe] = [0, 0, 0, 0];
  for (const [rank, path] of ordered(value).entries()) {
    const weight = weightOf(scores[rank]);
    weights[path] = weight;
    total += weight;
    squares += weight * weight;
    ee += weight * exposure[path];
    discountedEe += weight * exposure[path] * deflator[path];
  }
  let below = 0;
  const atLevel = ordered(exposure).find((path) => {
    below += weights[path];
    return below >= level * total * (1 - 1e-9);
  });
  return {
    eeGivenDefault: ee / total,
    discountedEeGivenDefault: discountedEe / total,
    pfeGivenDefault: exposure[atLevel as number],
    effectivePaths: (total * total) / squares,
  };
}
