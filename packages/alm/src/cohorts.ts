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
    // Named one by one: a spread gives each object a shape of its own, which slows every later loop.
    return {
      age: first.age,
      seniority: first.seniority,
      guaranteedRate: first.guaranteedRate,
      profitSharingRate: first.profitSharingRate,
      fee: first.fee,
      term: first.term,
      guaranteeTerm: first.guaranteeTerm,
      mortalityTable: first.mortalityTable,
      lapseTable: first.lapseTable,
      count,
      reserve,
      unitCost: count > 0 ? cost / count : 0,
      modelPoint,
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

/** By year from the first, then by point. */
export function yearlyTermsOf(book: Book, points: readonly ModelPoint[]): Record<keyof YearlyTerms, Float64Array> {
  const table = (): Float64Array => new Float64Array(book.horizon * points.length);
  const terms = { deathRate: table(), lapseRate: table(), guaranteedRate: table(), matures: table() };
  for (const [i, point] of points.entries()) {
    const { age, seniority, guaranteedRate, guaranteeTerm = Infinity, term } = point;
    const { firstAge, qx } = book.mortalityTables[point.mortalityTable];
    const { rates } = book.lapseTables[point.lapseTable];
    for (let elapsed = 0, cell = i; elapsed < book.horizon; elapsed++, cell += points.length) {
      terms.deathRate[cell] = age + elapsed - firstAge < qx.length ? qx[age + elapsed - firstAge] : 1;
      terms.lapseRate[cell] = rates[Math.min(seniority + elapsed, rates.length - 1)];
      terms.guaranteedRate[cell] = elapsed < guaranteeTerm ? guaranteedRate : 0;
      terms.matures[cell] = elapsed + 1 === term ? 1 : 0;
    }
  }
  return terms;
}
