import type { IrbCohort, Problem } from '@tailgrid/contracts';
import {
  checkedAt,
  derived,
  grouped,
  type Located,
  listed,
  problemAt,
  quoted,
  readTable,
  refuseAny,
  type Setting,
  type TableSource,
  tableSchema,
} from '@tailgrid/tables';
import { z } from 'zod';
import { MOST_PROBLEMS } from '../loans/problems.ts';
import { pdScaleSchema } from '../request.ts';
import { label, pdScaleFields, type Settings } from '../settings.ts';
import { cohortsShape, loansShape } from './shapes.ts';

const words = z.array(z.union([label, z.boolean().transform(String)])).min(1);
const outcomeFields = z.strictObject({ defaulted: words, performing: words });
const gradeCharacters = z.int().min(1).max(200).optional();

export const pdScaleFileFields = pdScaleFields.extend({
  history: tableSchema(cohortsShape).optional(),
  outcomes: outcomeFields.optional().describe("In place of history: what the portfolio's column outcome may hold."),
  gradeCharacters: gradeCharacters.describe('Only so many of its first characters name a grade: 1 makes B3 a B.'),
});

export function gradeReader(setting: Setting): (grade: string) => string {
  const characters = checkedAt(gradeCharacters, setting.at('gradeCharacters'));
  return (grade) => grade.slice(0, characters);
}

export function readPdScale(setting: Setting, portfolio: TableSource | undefined): Settings<'pdScale'> {
  const { history, outcomes, gradeCharacters: _, ...rest } = setting.parts(Object.keys(pdScaleFileFields.shape));
  if (Boolean(history) === Boolean(outcomes)) throw setting.refusal('needs either history or outcomes');
  if (outcomes && !portfolio) throw outcomes.refusal('needs a portfolio, with the columns grade and outcome');
  const gradeOf = gradeReader(setting);
  const cohorts = history ? readHistory(history, gradeOf) : countOutcomes(outcomes, portfolio as TableSource, gradeOf);
  return checkedAt(pdScaleSchema, grouped(setting, { ...rest, history: cohorts }));
}

function readHistory(setting: Setting, gradeOf: (grade: string) => string): Located<IrbCohort[]> {
  const table = readTable(setting, cohortsShape);
  return derived(
    table,
    table.value.map((cohort) => ({ ...cohort, grade: gradeOf(cohort.grade) })),
  );
}

const ALPHABETICALLY = new Intl.Collator('en', { numeric: true });

/** The portfolio as one year's cohort. Its loans come in no order, so its grades are sorted: A2 before A10. */
function countOutcomes(
  setting: Setting,
  portfolio: TableSource,
  gradeOf: (grade: string) => string,
): Located<IrbCohort[]> {
  const { defaulted, performing } = checkedAt(outcomeFields, setting);
  const known = [...defaulted, ...performing];
  if (new Set(known).size < known.length) throw setting.refusal('gives an outcome twice');
  const cohorts = new Map<string, IrbCohort>();
  const faults: Required<Pick<Problem, 'path' | 'message'>>[] = [];
  const table = portfolio.scan(loansShape, ({ grade: own, outcome = '', count = 1 }, row) => {
    if (faults.length === MOST_PROBLEMS) return;
    if (own === undefined)
      return void faults.push({ path: [row, 'grade'], message: 'is required with pdScale.outcomes' });
    if (!known.includes(outcome))
      return void faults.push({
        path: [row, 'outcome'],
        message: `must be one of ${listed(known)}, got ${quoted(outcome)}`,
      });
    const grade = gradeOf(own);
    const cohort = cohorts.get(grade) ?? { grade, year: 'all', obligors: 0, defaults: 0 };
    cohort.obligors += count;
    if (defaulted.includes(outcome)) cohort.defaults += count;
    cohorts.set(grade, cohort);
  });
  refuseAny(faults.map(({ path, message }) => problemAt(table, path, message)));
  return derived(
    setting,
    [...cohorts.values()].sort((a, b) => ALPHABETICALLY.compare(a.grade, b.grade)),
    () => [],
  );
}
