import type { ModelPoint, SavingsModel } from './savings-model.ts';

/** Model points that behave alike, merged: they differ at most in their reserves, counts and unit costs. */
export interface Cohort extends ModelPoint {
  /** The years of the projection in which it has policies. */
  readonly years: number;
}

export interface YearlyTerms {
  readonly deathRate: number;
  readonly lapseRate: number;
  readonly guaranteedRate: number;
  /** 1 in the year of maturity, else 0. */
  readonly matures: number;
}

/** Longest-lived first, so that each year's cohorts are a prefix of the list. */
export function cohortsOf({ modelPoints, mortalityTables, horizon }: SavingsModel): Cohort[] {
  const groups = new Map<string, { first: ModelPoint; count: number; reserve: number; cost: number }>();
  for (const point of modelPoints) {
    const key = behaviourOf(point);
    const group = groups.get(key) ?? { first: point, count: 0, reserve: 0, cost: 0 };
    group.count += point.count;
    group.reserve += point.reserve;
    group.cost += point.count * point.unitCost;
    groups.set(key, group);
  }
  const cohorts = [...groups.values()].map(({ first, count, reserve, cost }): Cohort => {
    const { firstAge, qx } = mortalityTables[first.mortalityTable];
    const years = Math.min(horizon, first.term ?? horizon, firstAge + qx.length - first.age + 1);
    return { ...first, count, reserve, unitCost: count > 0 ? cost / count : 0, years };
  });
  return cohorts.sort((a, b) => b.years - a.years);
}

export function behaviourOf(point: ModelPoint): string {
  const { age, seniority, guaranteedRate, profitSharingRate, fee, term, guaranteeTerm, mortalityTable, lapseTable } =
    point;
  return String([
    age,
    seniority,
    guaranteedRate,
    profitSharingRate,
    fee,
    term,
    guaranteeTerm,
    mortalityTable,
    lapseTable,
  ]);
}

/** `elapsed` is 0 in the first year. */
export function termsAfter(model: SavingsModel, point: ModelPoint, elapsed: number): YearlyTerms {
  const { firstAge, qx } = model.mortalityTables[point.mortalityTable];
  const { rates } = model.lapseTables[point.lapseTable];
  return {
    deathRate: qx[point.age + elapsed - firstAge] ?? 1,
    lapseRate: rates[Math.min(point.seniority + elapsed, rates.length - 1)],
    guaranteedRate: elapsed < (point.guaranteeTerm ?? Infinity) ? point.guaranteedRate : 0,
    matures: elapsed + 1 === point.term ? 1 : 0,
  };
}
