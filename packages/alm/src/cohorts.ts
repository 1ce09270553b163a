import type { ModelPoint, SavingsFund } from './savings-model.ts';

/** The policies of a fund, and how far they are projected. */
export type Book = Pick<SavingsFund, 'modelPoints' | 'mortalityTables' | 'lapseTables' | 'horizon'>;

/** Model points that behave alike, merged. A projection is linear in their reserves, counts and costs, so this is exact. */
export interface Cohort extends ModelPoint {
  /** The position of the first of them. */
  readonly modelPoint: number;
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
export function cohortsOf(book: Book): Cohort[] {
  const groups = new Map<string, { modelPoint: number; count: number; reserve: number; cost: number }>();
  for (const [modelPoint, point] of book.modelPoints.entries()) {
    const key = behaviourOf(book, point);
    const group = groups.get(key) ?? { modelPoint, count: 0, reserve: 0, cost: 0 };
    group.count += point.count;
    group.reserve += point.reserve;
    group.cost += point.count * point.unitCost;
    groups.set(key, group);
  }
  const cohorts = [...groups.values()].map(({ modelPoint, count, reserve, cost }): Cohort => {
    const first = book.modelPoints[modelPoint];
    return {
      ...first,
      modelPoint,
      count,
      reserve,
      unitCost: count > 0 ? cost / count : 0,
      years: yearsOf(book, first),
    };
  });
  return cohorts.sort((a, b) => b.years - a.years);
}

function yearsOf({ mortalityTables, horizon }: Book, { mortalityTable, term = horizon, age }: ModelPoint): number {
  const { firstAge, qx } = mortalityTables[mortalityTable];
  return Math.min(horizon, term, firstAge + qx.length - age + 1);
}

/** Leaves out what a projection never meets: a term that is not reached, or a seniority past the last change in lapses. */
export function behaviourOf(book: Book, point: ModelPoint): string {
  const { age, seniority, guaranteedRate, profitSharingRate, fee, term, mortalityTable, lapseTable } = point;
  const years = yearsOf(book, point);
  const guaranteedYears = guaranteedRate > 0 ? Math.min(years, point.guaranteeTerm ?? years) : 0;
  const { rates } = book.lapseTables[lapseTable];
  const steadyFrom = rates.findLastIndex((rate) => rate !== rates[rates.length - 1]) + 1;
  return String([
    age,
    mortalityTable,
    lapseTable,
    Math.min(seniority, steadyFrom),
    term === years ? term : undefined,
    guaranteedYears,
    guaranteedYears > 0 ? guaranteedRate : 0,
    profitSharingRate,
    fee,
  ]);
}

/** `elapsed` is 0 in the first year. */
export function termsAfter(model: Book, point: ModelPoint, elapsed: number): YearlyTerms {
  const { firstAge, qx } = model.mortalityTables[point.mortalityTable];
  const { rates } = model.lapseTables[point.lapseTable];
  return {
    deathRate: qx[point.age + elapsed - firstAge] ?? 1,
    lapseRate: rates[Math.min(point.seniority + elapsed, rates.length - 1)],
    guaranteedRate: elapsed < (point.guaranteeTerm ?? Infinity) ? point.guaranteedRate : 0,
    matures: elapsed + 1 === point.term ? 1 : 0,
  };
}
