import { sum } from '@tailgrid/numerics';
import type { Cohort } from '../cohorts.ts';

/**
 * The positions of the cohorts in each of at most `most` groups: one cohort in each, if they are few enough.
 * Otherwise the groups have like reserves, and keep together the contracts that are alike in what they earn the fund.
 */
export function policyGroups(cohorts: readonly Cohort[], most: number): number[][] {
  const order = [...cohorts.keys()].sort((a, b) => byTerms(cohorts[a], cohorts[b]));
  if (order.length <= most) return order.map((position) => [position]);
  const total = sum(cohorts.map(({ reserve }) => reserve));
  const groups = Array.from({ length: most }, (): number[] => []);
  let before = 0;
  for (const position of order) {
    const { reserve } = cohorts[position];
    groups[Math.min(most - 1, Math.floor((most * (before + reserve / 2)) / total))].push(position);
    before += reserve;
  }
  return groups.filter((group) => group.length > 0);
}

function byTerms(a: Cohort, b: Cohort): number {
  return a.guaranteedRate - b.guaranteedRate || margin(b) - margin(a) || a.age - b.age;
}

function margin({ fee, count, unitCost, reserve }: Cohort): number {
  return reserve > 0 ? fee - (count * unitCost) / reserve : -1;
}
