import {
  codecOf,
  type IrbCalculations,
  type IrbCcf,
  type IrbLgd,
  type IrbNothing,
  type IrbPdScale,
} from '@tailgrid/contracts';
import { type Cohort, gradePd, merton, realisedCcf, workoutLgd } from '@tailgrid/credit/calculators';
import { conditionalPd, defaultCorrelation, defaultRateCdf, factorAt } from '@tailgrid/credit/loss';
import { type Step, step } from '@tailgrid/engine';
import { mean, sum } from '@tailgrid/numerics';
import type { IrbRequest, Settings } from './settings.ts';

/** The pool of the rows that name none. */
const WHOLE_POOL = 'all';

/** In the order of their first rows. */
export function rowsBy<Row>(rows: readonly Row[], keyOf: (row: Row) => string): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row));
    if (group) group.push(row);
    else groups.set(keyOf(row), [row]);
  }
  return groups;
}

const together = (cohorts: readonly Cohort[]): Cohort => ({
  obligors: sum(cohorts.map(({ obligors }) => obligors)),
  defaults: sum(cohorts.map(({ defaults }) => defaults)),
});

/** Rows of one grade and year are added up. */
export function pdScaleOf(settings: Settings<'pdScale'>): IrbPdScale {
  const byGrade = rowsBy(settings.history, ({ grade }) => grade);
  const grades = (settings.order.length > 0 ? settings.order : [...byGrade.keys()]).map((grade) => {
    const years = Array.from(rowsBy(byGrade.get(grade) ?? [], ({ year }) => year).values(), together);
    return { grade, years: years.length, ...together(years), ...gradePd(years, settings) };
  });
  const monotone = grades.every((grade, i) => i === 0 || grade.longRunAverage > grades[i - 1].longRunAverage);
  return { grades, monotone };
}

export function lgdsOf(settings: Settings<'workouts'>): { workouts: IrbLgd[]; lgdPools: IrbLgd[] } {
  const { recoveries, referenceRate, spread, addOns } = settings;
  const addOn = sum(Object.values(addOns));
  const workouts = Array.from(
    rowsBy(recoveries, ({ id }) => id),
    ([id, flows]) => {
      const { exposure, pool = WHOLE_POOL } = flows[0];
      const observed = workoutLgd(exposure, flows, referenceRate + spread);
      return { id, pool, workouts: 1, observed, final: observed + addOn };
    },
  );
  const lgdPools = Array.from(
    rowsBy(workouts, ({ pool }) => pool),
    ([pool, members]) => {
      const observed = mean(members.map((workout) => workout.observed));
      return { pool, workouts: members.length, observed, final: observed + addOn };
    },
  );
  return { workouts, lgdPools };
}

export function ccfPoolsOf({ history, margin }: Settings<'conversionFactors'>): IrbCcf[] {
  return Array.from(
    rowsBy(history, ({ pool = WHOLE_POOL }) => pool),
    ([pool, members]) => {
      const factors = members.flatMap((facility) => realisedCcf(facility) ?? []);
      const counts = { pool, facilities: factors.length, fullyDrawn: members.length - factors.length };
      return factors.length > 0 ? { ...counts, realised: mean(factors), ccf: mean(factors) + margin } : counts;
    },
  );
}

export function hasCalculators({ pdScale, workouts, conversionFactors, firms, pools }: IrbRequest): boolean {
  return Boolean(pdScale ?? workouts ?? conversionFactors ?? firms[0] ?? pools[0]);
}

export const calculationsStep: Step<IrbRequest, IrbNothing, IrbCalculations> = step({
  name: 'calculations',
  input: codecOf('IrbNothing'),
  output: codecOf('IrbCalculations'),
  compute: (_, { request: { pdScale, workouts, conversionFactors, firms, pools } }) => ({
    pdScale: pdScale && pdScaleOf(pdScale),
    ...(workouts ? lgdsOf(workouts) : { workouts: [], lgdPools: [] }),
    ccfPools: conversionFactors ? ccfPoolsOf(conversionFactors) : [],
    firms: firms.map((firm) => ({ id: firm.id, ...merton(firm) })),
    pools: pools.map((pool) => ({
      id: pool.id,
      quantile: conditionalPd(pool, factorAt(pool.confidence)),
      cdf: pool.defaultRate === undefined ? undefined : defaultRateCdf(pool, pool.defaultRate),
      defaultCorrelation: defaultCorrelation(pool),
    })),
  }),
});

export function calculationWarnings({ pdScale, ccfPools }: IrbCalculations): string[] {
  const grades = pdScale?.grades ?? [];
  const unordered = grades.filter((grade, i) => i > 0 && grade.longRunAverage <= grades[i - 1].longRunAverage);
  const names = unordered.map(({ grade }) => grade).join(', ');
  const fullyDrawn = sum(ccfPools.map((pool) => pool.fullyDrawn));
  return [
    unordered.length > 0 &&
      `The mean default rate does not rise from the grade before at: ${names}. The scale is used as it is.`,
    fullyDrawn > 0 && `Facilities with nothing undrawn have no conversion factor, and are left out: ${fullyDrawn}.`,
  ].filter((warning) => warning !== false);
}
